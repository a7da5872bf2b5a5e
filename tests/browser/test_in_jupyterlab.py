"""A student at work in real JupyterLab. One module, so that one server and browser serve it."""

import shutil

import pytest
from playwright.sync_api import expect
from support.course import run, scores
from support.lab import Widget, wait_until

IMPORTS = "import unifykit as uk\nfrom unifykit.widgets import *"


@pytest.fixture
def released(course, open_notebook, request):
    """Opens and runs a copy of a released sheet."""

    def open_(assignment):
        name = f"{request.node.name}.ipynb"
        shutil.copy(course.path("release", assignment) / f"{assignment}.ipynb", course.root / name)
        notebook = open_notebook(name)
        notebook.run_all()
        return notebook

    return open_


def under(notebook, text):
    return Widget(notebook.cell(text))


def answer(notebook, name):
    """The rows in an answer cell, without comments or padding."""
    source = next(each for each in notebook.sources() if each.startswith(f"%%answer {name}\n"))
    return [" ".join(line.split()) for line in source.splitlines()[1:] if line[:1] not in ("", "#")]


def type_at_end(notebook, name, text):
    notebook.cell(f"%%answer {name}").locator(".cm-content").click()
    notebook.page.keyboard.press("ControlOrMeta+End")
    notebook.page.keyboard.insert_text(text)


def open_assignment_list(notebook):
    notebook.command("nbgrader:open-assignment-list")
    return notebook.page


def write_six_rules(widget):
    widget.press("Decompose")
    widget.enter(first="x = g(y), a = y")
    widget.press("Eliminate")
    widget.enter(first="∅", second="x = g(y)")
    widget.says("An argument or equation lost")
    widget.press("Undo")
    expect(widget.field("second")).to_have_value("x = g(y)")
    widget.press("Hint")
    widget.says("Look at x = g(y).")
    widget.enter(first="a = y")
    widget.says("Every line so far is right.")
    widget.press("Orient")
    widget.enter(first="y = a")
    widget.press("Eliminate")
    widget.enter(first="", second="x = g(a), y = a")
    widget.says("✓ Correct")


def write_three_rules(widget):
    widget.press("SCOATE")
    widget.enter(second="x = y, y = g(x)")
    widget.says("✗")
    widget.press("Undo")
    widget.press("Hint")
    widget.says("f(x, y) ≐ f(y, g(x)).")
    widget.press("DESCOMPUNE")
    widget.enter(second="x = y, y = g(x)")
    widget.press("REZOLVĂ")
    widget.enter(first="x = y", second="y = g(y)")
    widget.press("EȘEC (ciclu)")
    widget.enter(culprit="y = g(y)")
    widget.says("✓ Correct")


def write_robinson(widget):
    widget.enter(binding="x/f(y)", first="p(f(y), a)")
    widget.says("Bindings the wrong way round")
    widget.press("Undo")
    widget.press("Hint")
    widget.says("between x and f(y)")
    widget.enter(binding="f(y)/x")
    widget.enter(binding="a/y", first="p(f(a), a)", second="p(f(a), a)")
    widget.enter(unifier="{f(a)/x, a/y}")
    widget.says("✓ Correct")


def write_curried(widget):
    widget.press("Decompose")
    widget.enter(first="x =? f, a =? b a")
    widget.says("✗")
    widget.press("Undo")
    widget.press("Hint")
    widget.says("x a =? f b a")
    widget.enter(first="x =? f b, a =? a")
    widget.press("Delete")
    widget.enter(first="x =? f b")
    widget.press("Eliminate")
    widget.enter(first="", second="x = f b")
    widget.says("✓ Correct")


def test_work_in_each_calculus_survives_a_restart_and_earns_full_marks(course, open_notebook):
    page = open_assignment_list(open_notebook("start.ipynb", "# Start"))
    page.locator("#released_assignments_list .list_item", has_text="steps").get_by_text(
        "Fetch"
    ).click()
    expect(page.locator("#fetched_assignments_list")).to_contain_text("steps")
    notebook = open_notebook("steps/steps.ipynb")
    notebook.run_all()
    write_six_rules(under(notebook, "%%answer six"))
    write_three_rules(under(notebook, "%%answer three"))
    write_robinson(under(notebook, "%%answer robinson"))
    write_curried(under(notebook, "%%answer curried"))
    assert answer(notebook, "robinson") == [
        "p(x, a) | p(f(y), y) | f(y)/x",
        "p(f(y), a) | p(f(y), y) | a/y",
        "p(f(a), a) | p(f(a), a)",
        "{f(a)/x, a/y}",
    ]
    written = notebook.sources()

    notebook.save()
    notebook.restart_kernel()
    stale = under(notebook, "%%answer curried").root
    stale.get_by_role("button", name="Undo").click()
    advice = "el => { const s = getComputedStyle(el, '::after'); return s.visibility + s.content }"
    wait_until(lambda: 'visible"Waiting for the kernel' in stale.evaluate(advice), "the advice")
    notebook.reload()
    assert notebook.sources() == written
    expect(notebook.cell("%%answer six").locator(".uk-still")).to_contain_text("✓ Correct")
    expect(notebook.page.get_by_text("widget").locator("visible=true")).to_have_count(0)
    notebook.run_all()
    under(notebook, "%%answer six").says("✓ Correct")
    expect(notebook.cell('mark("six")')).to_contain_text("2 / 2")

    notebook.save()
    page = open_assignment_list(notebook)
    page.locator("#fetched_assignments_list").get_by_role("button", name="Submit").click()
    expect(page.locator("#submitted_assignments_list")).to_contain_text("steps")
    run(course.root, "nbgrader", "collect", "steps")
    run(course.root, "nbgrader", "autograde", "steps")
    (student,) = course.students("steps")
    marks = {"six": 2, "three": 3, "robinson": 1, "curried": 1.5}
    assert scores(course, student, "steps") == marks


def test_the_cell_is_the_state(released):
    notebook = released("steps")
    widget = under(notebook, "%%answer six")
    widget.press("Decompose")
    widget.enter(first="x = g(y), a = y")
    wait_until(
        lambda: "x = g(y), a = y" in notebook.file.read_text("utf-8"), "the line to be saved"
    )

    # What is typed by hand is shown before anything is added to it.
    by_hand = "Orient | x = g(y), y = a | {} # my own line"
    type_at_end(notebook, "six", f"\n{by_hand}")
    widget.press("Eliminate")
    widget.says("edited by hand")
    expect(widget.field("first")).to_have_value("x = g(y), y = a")
    widget.press("Eliminate")
    widget.enter(first="x = g(a)", second="y = a")
    assert answer(notebook, "six")[-2:] == [by_hand, "Eliminate | x = g(a) | y = a"]

    # The test cell knows of the stepper's lines though the answer cell has not been run again.
    notebook.cell('mark("six")').locator(".cm-content").click()
    notebook.command("notebook:run-cell")
    expect(notebook.cell('mark("six")')).to_contain_text("1.35 / 2")


def test_a_long_cell_is_read_whole(released):
    notebook = released("steps")
    notes = "".join(f"\n# note {number}" for number in range(400))
    type_at_end(notebook, "six", notes)
    notebook.command("notebook:run-cell")
    notebook.wait_for_kernel()
    widget = under(notebook, "%%answer six")
    widget.press("Decompose")
    widget.enter(first="x = g(y), a = y")
    assert answer(notebook, "six")[-1] == "Decompose | x = g(y), a = y | ∅"
    assert any(notes in source for source in notebook.sources())
    expect(widget.field("first")).to_be_in_viewport()


def test_where_the_cell_cannot_be_written_the_text_is_offered_for_copying(released):
    notebook = released("steps")
    notebook.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    # A front end whose editor takes no notice of a paste.
    notebook.page.evaluate("addEventListener('paste', event => event.stopPropagation(), true)")
    widget = under(notebook, "%%answer six")
    widget.press("Decompose")
    widget.enter(first="x = g(y), a = y")
    widget.says("only the cell is marked")
    assert answer(notebook, "six") == []
    widget.press("Copy")
    copied = wait_until(
        lambda: notebook.page.evaluate("navigator.clipboard.readText()"), "the copy"
    )
    assert copied.startswith("%%answer six\n")
    assert "Decompose | x = g(y), a = y" in copied


def test_an_exam_shows_the_reading_and_nothing_more(released):
    notebook = released("exam")
    widget = under(notebook, "%%answer steps")
    widget.press("Delete")
    widget.enter(first="x = a")
    widget.says("Answer read")
    assert answer(notebook, "steps")[-1] == "Delete | x = a | ∅"
    type_at_end(notebook, "mgu", "\n{x -> a}")
    notebook.run_all()
    expect(notebook.cell('mark("mgu")')).to_contain_text("Answer read")
    under(notebook, "%%answer steps").says("Answer read")
    shown = " ".join(notebook.page.locator(".jp-OutputArea").all_text_contents())
    assert not [sign for sign in ("✓", "✗", "◐", "Hint", "/ 1") if sign in shown]

    notebook.save()
    notebook.page.get_by_role("button", name="Validate").click()
    expect(notebook.page.locator(".jp-Dialog")).to_contain_text("passes all the tests")


# By dialect: a problem, a rule that does not apply, the moves, and the ending.
GAMES = {
    "ru": ("f(a) = f(y)", "Orient", [(0, "Decompose"), (0, "Orient"), (0, "Eliminate")], "{y → a}"),
    "ro": ("g(y) = x, y = a", "SCOATE", [(1, "REZOLVĂ"), (0, "REZOLVĂ")], "{y ↦ a, x ↦ g(a)}"),
    "fr": ("x a = f b", "Clash", [(0, "Decompose"), (1, "Clash")], "There is no unifier."),
    "it": (
        "p(a, x) = p(y, f(y))",
        "Clash",
        [("0 0 0", "1 0 0", "Bind"), ("0 0 1", "1 0 1", "Bind")],
        "{a/y, f(a)/x}",
    ),
}


def test_choosing_moves_in_each_calculus(open_notebook):
    calls = {
        name: f"stepper(uk.dialect({name!r}, language='en').problem({game[0]!r}), mode='choose')"
        for name, game in GAMES.items()
    }
    notebook = open_notebook("choose.ipynb", IMPORTS, *calls.values())
    notebook.run_all()
    for name, (_, wrong, moves, ending) in GAMES.items():
        widget = under(notebook, calls[name])
        choose(widget, *moves[0][:-1], wrong)
        widget.says(f"{wrong} does not apply")
        widget.press("Hint")
        expect(widget.root.locator(".uk-hint")).to_have_count(1)
        choose(widget, *moves[0])
        expect(widget.root.locator("tbody tr")).to_have_count(2)
        widget.press("Undo")
        expect(widget.root.locator("tbody tr")).to_have_count(1)
        for move in moves:
            choose(widget, *move)
        widget.says(ending)


def choose(widget, *picks_and_rule):
    *picks, rule = picks_and_rule
    for pick in picks:
        place = widget.root.locator(f'td [data-action=pick][data-value="{pick}"]')
        place.click(position={"x": 3, "y": 8})  # On the symbol, and not on an argument.
        widget.settle()
    widget.press(rule)


def test_watching_pictures_and_practice_from_the_keyboard(open_notebook):
    notebook = open_notebook(
        "lesson.ipynb",
        f"{IMPORTS}\nen = uk.dialect('en')\nproblem = en.problem('f(x, a) = f(b, y)')",
        "stepper(problem)",
        "sharing(en)",
        "plot_measure(problem)",
        "practice(en, seed=1)",
    )
    notebook.run_all()
    keyboard, sources = notebook.page.keyboard, notebook.sources()
    watch = under(notebook, "stepper(")
    watch.root.get_by_role("button", name="Forward").focus()
    # Outside the widget, these letters would delete the cell and add others.
    for key in ("Enter", "d", "d", "a", "Space"):
        keyboard.press(key)
    watch.says("Step 2 of 4")
    assert notebook.sources() == sources
    keyboard.press("Tab")
    keyboard.press("Enter")
    watch.says("{x ↦ b, y ↦ a}")
    watch.enter(problem="f(x = a")
    watch.says("has no matching")
    # Enter must work even at the instant of a save, when JupyterLab is on the watch for input.
    cancelled = watch.field("problem").evaluate(
        """field => {
            const save = { key: "s", keyCode: 83, ctrlKey: true, bubbles: true };
            field.closest(".jp-Notebook").dispatchEvent(new KeyboardEvent("keydown", save));
            const enter = { inputType: "insertLineBreak", bubbles: true, cancelable: true };
            return !field.dispatchEvent(new InputEvent("beforeinput", enter));
        }"""
    )
    assert not cancelled
    watch.enter(problem="x = g(x)")
    watch.says("x occurs in g(x)")

    shared = under(notebook, "sharing(")
    shared.root.get_by_role("slider").press("End")
    shared.says("31 nodes as a graph")

    plot = under(notebook, "plot_measure(")
    plot.root.get_by_role("combobox").select_option("equations")
    plot.says("At step 1 (Decompose) the measure does not go down")

    drill = under(notebook, "practice(")
    drill.root.get_by_label("Topic").select_option("cycle")
    drill.settle()
    drill.enter(answer="fail")
    drill.says("Solved: 1")
    drill.press("New problem →")
    expect(drill.field("answer")).to_have_value("")


def test_an_unsigned_notebook_shows_still_tables_and_pictures(lab, open_notebook):
    calls = ["stepper(problem)", "trees(problem)", "sharing(en)", "plot_cost(en)"]
    first = open_notebook(
        "signed.ipynb",
        f"{IMPORTS}\nen = uk.dialect('en')\nproblem = en.problem('x = f(a)')",
        *calls,
    )
    first.run_all()
    under(first, "plot_cost(")
    first.save()
    foreign = first.file.read_text("utf-8").replace(
        "import unifykit as uk", "import unifykit  as uk"
    )
    (lab.root / "unsigned.ipynb").write_text(foreign, encoding="utf-8")
    notebook = open_notebook("unsigned.ipynb")
    expect(notebook.cell(calls[0]).get_by_role("table")).to_contain_text("Eliminate")
    for call in calls[1:]:
        picture = notebook.cell(call).locator(".jp-OutputArea img").first
        expect(picture).to_be_visible()
        assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 100
