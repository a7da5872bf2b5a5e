"""A student at work in real JupyterLab. One module, so that one server and browser serve it."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect
from support.course import run, scores
from support.lab import CHECKOUT, PANEL, Widget, wait_until
from support.solving import write_curried, write_robinson, write_six_rules, write_three_rules

pytestmark = pytest.mark.slow

IMPORTS = "import unifykit as uk\nfrom unifykit.widgets import *"
# The next message for the kernel that holds a text never arrives, or its replies never do.
LOSE = """([text, what]) => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (data) {
        const read = (sent) => (sent.byteLength ? new TextDecoder().decode(sent) : sent);
        if (!read(data).includes(text)) return send.call(this, data);
        WebSocket.prototype.send = send;
        window.lost = what;
        if (what === "request") return;
        const [hear, id] = [this.onmessage, /"msg_id":"(.*?)"/.exec(read(data))[1]];
        this.onmessage = (event) => read(event.data).includes(id) || hear(event);
        send.call(this, data);
    };
}"""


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


def desk(notebook, name):
    return notebook.cell(f"%%answer {name}").locator(".uk-desk")


def wait_until_saved(notebook):
    notebook.page.wait_for_function(f"!{PANEL}.model.dirty")
    cells = json.loads(notebook.file.read_bytes())["cells"]
    assert ["".join(cell["source"]) for cell in cells] == notebook.sources()


def cell_with(notebook, cell_id):
    return next(cell for cell in notebook["cells"] if cell["id"] == cell_id)


def test_from_a_fresh_sheet_to_a_submission_with_a_restart_and_a_reload(course, open_notebook):
    run(course.root, "nbgrader", "fetch_assignment", "steps")
    notebook = open_notebook("steps/steps.ipynb")
    page, keyboard = notebook.page, notebook.page.keyboard
    expect(notebook.bar).to_contain_text("Answered 0 / 7")
    for plumbing in ("open_sheet", 'mark("six")'):
        expect(notebook.cell(plumbing).locator(".jp-InputArea")).to_be_hidden()
    write_six_rules(under(notebook, "%%answer six"))
    write_three_rules(under(notebook, "%%answer three"))
    robinson = under(notebook, "%%answer robinson")

    notebook.restart_kernel()
    write_robinson(robinson)
    assert answer(notebook, "robinson") == [
        "p(x, a) | p(f(y), y) | f(y)/x",
        "p(f(y), a) | p(f(y), y) | a/y",
        "p(f(a), a) | p(f(a), a)",
        "{f(a)/x, a/y}",
    ]
    notebook.bar.get_by_role("button", name="No answer yet").nth(1).click()
    expect(page.locator(".cm-content:focus", has_text="%%answer mgu")).to_be_in_viewport()
    keyboard.type("{x -> f(y)}")
    keyboard.press("Shift+Enter")
    expect(page.locator(".jp-Cell.jp-mod-active")).to_contain_text("What is the size")
    expect(desk(notebook, "mgu")).to_contain_text("✓ Correct")
    wait_until_saved(notebook)
    written = notebook.sources()

    notebook.reload()
    assert notebook.sources() == written
    under(notebook, "%%answer six").says("✓ Correct · 2 / 2")
    expect(desk(notebook, "mgu")).to_contain_text("✓ Correct · 1 / 1")
    write_curried(under(notebook, "%%answer curried"))
    wait_until_saved(notebook)
    type_at_end(notebook, "size", "(")
    notebook.cell("write your proof").get_by_role("emphasis").click()
    expect(page.get_by_text("between dollar signs")).to_be_visible()
    keyboard.insert_text("Here *2*a*b* is $a*b$.\nSo no.")
    assert notebook.sources()[-1] == "Here *2*a*b* is $a*b$.\nSo no."
    keyboard.press("Control+Enter")
    proof = page.locator(".uk-proof .jp-MarkdownOutput")
    expect(proof.locator("em")).to_have_text("2*a*b")
    expect(proof.locator("br")).to_have_count(1)
    expect(notebook.bar).to_contain_text("Answered 7 / 7Points 8.5 / 9.5 + 4 marked later")

    dialog = page.locator(".jp-Dialog")
    notebook.bar.get_by_role("button", name="Hand in").click()
    expect(dialog).to_contain_text("Not saved yet")
    unreadable = dialog.locator("section", has_text="Could not be read: 1")
    unreadable.get_by_role("button").press("Enter")
    expect(notebook.page.locator(".cm-content:focus")).to_contain_text("%%answer size")
    keyboard.press("Backspace")
    keyboard.type("3")
    notebook.bar.get_by_role("button", name="Hand in").click()
    expect(dialog).to_contain_text("Every exercise has an answer.")
    dialog.get_by_role("button", name="Submit").click()
    expect(notebook.bar).to_contain_text("✓ Submitted")
    type_at_end(notebook, "size", "0")
    expect(notebook.bar).to_contain_text("Changed since you handed in")

    cells = json.loads(notebook.file.read_bytes())["cells"]
    assert [cell["id"] for cell in cells if cell.get("execution_count")] == ["mgu--answer"]
    assert "error" not in [out["output_type"] for cell in cells for out in cell.get("outputs", [])]
    run(course.root, "nbgrader", "collect", "steps")
    run(course.root, "nbgrader", "autograde", "steps")
    (student,) = course.students("steps")
    marks = {"six": 2, "three": 3, "robinson": 1, "curried": 1.5, "mgu": 1, "size": 1}
    assert marks.items() <= scores(course, student, "steps").items()


def test_planted_code_does_not_run_on_opening(released):
    plant = "open('ran', 'w')"
    script = "<img src=x onerror='window.ran = true'>"

    def tamper(notebook, folder):
        for module in ("unifykit", "markupsafe"):
            (folder / f"{module}.py").write_text(plant)
        cell_with(notebook, "unifykit--setup")["source"].append(f"\n{plant}")
        cell_with(notebook, "six")["source"].append(f"; {plant}")
        cell_with(notebook, "three--answer")["source"] = plant
        cell_with(notebook, "size--answer")["source"].append(f"\"'''); {plant} {script}")
        cell_with(notebook, "size--question")["metadata"]["unifykit"]["title"] = script
        forged = {"output_type": "display_data", "metadata": {}, "data": {"text/html": "Forged"}}
        cell_with(notebook, "mgu--answer")["outputs"] = [forged]
        extra = {"id": "extra", "source": f"{plant}  # extra", "metadata": {}}
        notebook["cells"].append(cell_with(notebook, "six") | extra)

    notebook = released("steps", tamper)
    for _ in range(2):
        notebook.wait_until_checked()
        expect(desk(notebook, "size")).to_contain_text("Could not be read")
        expect(desk(notebook, "mgu")).to_contain_text("No answer yet")
        expect(notebook.page.get_by_text("Forged")).to_be_hidden()
        assert not (notebook.file.parent / "ran").exists()
        assert not notebook.page.evaluate("window.ran")
        notebook.restart_kernel()
    # Nor is it hidden, where it might be run unseen.
    for tampered in ("open_sheet", 'mark("six")'):
        expect(notebook.cell(tampered).locator(".jp-Cell-inputWrapper")).to_be_visible()
    notebook.cell("# extra").locator(".cm-content").click()
    notebook.command("notebook:run-cell")
    wait_until((notebook.file.parent / "ran").exists, "the same code to run when it is asked to")


def test_the_cell_is_the_state(released):
    notebook = released("steps")
    widget = under(notebook, "%%answer six")
    widget.press("Decompose")
    widget.enter(first="x = g(y), a = y")
    wait_until_saved(notebook)

    by_hand = "Orient | x = g(y), y = a | {} # my own line"
    type_at_end(notebook, "six", f"\n{by_hand}")
    expect(widget.field("first")).to_have_value("x = g(y), y = a")
    widget.press("Eliminate")
    widget.enter(first="x = g(a)", second="y = a")
    assert answer(notebook, "six")[-2:] == [by_hand, "Eliminate | x = g(a) | y = a"]
    widget.says("1.35 / 2")
    expect(notebook.bar).to_contain_text("Points 1.35 /")

    # The test cell knows of the stepper's lines, though no cell has been run.
    notebook.bar.get_by_role("button", name="Show hidden cells").click()
    notebook.cell('mark("six")').locator(".cm-content").click()
    notebook.command("notebook:run-cell")
    result = f"{PANEL}.content.activeCell.model.outputs.get(0).data['text/plain']"
    assert notebook.page.evaluate(result) == "1.35"

    notes = "".join(f"\n# note {number}" for number in range(400))
    type_at_end(notebook, "three", notes)
    notebook.wait_until_checked()
    widget = under(notebook, "%%answer three")
    widget.press("DESCOMPUNE")
    widget.enter(second="x = y, y = g(x)")
    assert answer(notebook, "three")[-1] == "∅ | x = y, y = g(x)"
    assert any(notes in source for source in notebook.sources())
    expect(widget.field("second")).to_be_in_viewport()


def test_a_lost_message_is_sent_again_and_acted_on_once(released):
    def add_stepper(notebook, _):
        source = f"{IMPORTS}\nstepper(uk.dialect('en').problem('f(x, a) = f(b, y)'))"
        extra = {"id": "extra", "source": source, "metadata": {}}
        notebook["cells"].append(cell_with(notebook, "mgu") | extra)

    notebook = released("exam", add_stepper)
    notebook.run_all()
    page = notebook.page
    for count, what in enumerate(("request", "reply"), 1):
        widget = under(notebook, "%%answer steps")
        widget.press("Delete")
        page.evaluate(LOSE, ["_unifykit_call", what])
        widget.enter(first=f"x{count} = a")
        assert page.evaluate("window.lost") == what
        assert len(answer(notebook, "steps")) == 1 + count

        widget = under(notebook, "stepper(")
        page.evaluate(LOSE, ["ticket", what])
        widget.press("Forward →")
        widget.says(f"Step {count} of 4")


def test_without_the_extension_a_sheet_is_an_ordinary_notebook(released):
    notebook = released("steps", extension=False)
    notebook.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    notebook.run_all()
    expect(notebook.cell("open_sheet")).to_contain_text("Ready.")
    type_at_end(notebook, "mgu", "{x -> f(y)}")
    notebook.command("notebook:run-cell")
    expect(notebook.cell("%%answer mgu")).to_contain_text("✓ Correct · 1 / 1")
    expect(notebook.cell('mark("mgu")')).to_contain_text("appears under your answer")

    widget = under(notebook, "%%answer six")
    widget.press("Decompose")
    widget.enter(first="x = g(y), a = y")
    widget.says("only the cell is marked")
    assert answer(notebook, "six") == []
    widget.root.locator("textarea").focus()
    notebook.page.keyboard.press("ControlOrMeta+c")
    copied = wait_until(
        lambda: notebook.page.evaluate("navigator.clipboard.readText()"), "the copy"
    )
    assert copied.startswith("%%answer six\n")
    assert "Decompose | x = g(y), a = y" in copied

    notebook.save()
    notebook.restart_kernel()
    widget.root.get_by_role("button", name="Undo").click()
    advice = "el => { const s = getComputedStyle(el, '::after'); return s.visibility + s.content }"
    wait_until(lambda: 'visible"Waiting for the' in widget.root.evaluate(advice), "the advice")
    notebook.reload()
    expect(notebook.cell("%%answer six").locator(".uk-still")).to_contain_text("No answer yet")
    expect(notebook.page.get_by_text("widget").locator("visible=true")).to_have_count(0)


def test_an_exam_shows_the_reading_and_nothing_more(released):
    notebook = released("exam")
    widget = under(notebook, "%%answer steps")
    widget.press("Delete")
    widget.enter(first="x = a")
    widget.says("Answer read")
    assert answer(notebook, "steps")[-1] == "Delete | x = a | ∅"
    type_at_end(notebook, "mgu", "\n{x -> a}")
    notebook.run_all()
    expect(desk(notebook, "mgu")).to_contain_text("Answer read")
    expect(notebook.bar).to_contain_text("Answered 2 / 2")
    shown = " ".join(notebook.page.locator(".jp-OutputArea, .uk-desk, .uk-top").all_text_contents())
    assert not [sign for sign in ("✓", "✗", "◐", "Hint", "/ 1", "Points") if sign in shown]

    notebook.wait_until_checked()
    notebook.page.evaluate(f"void {PANEL}.context.save()")  # Two at once must not conflict.
    notebook.save()
    notebook.page.wait_for_timeout(1000)  # Validate must not read the file during another save.
    notebook.page.get_by_role("button", name="Validate").click()
    expect(notebook.page.locator(".jp-Dialog")).to_contain_text("passes all the tests")


def test_in_notebook_7_a_student_types_while_the_kernel_starts_and_downloads(released):
    def set_due(notebook, _):
        notebook["metadata"]["unifykit"]["due"] = "2001-02-15T12:00:00+01:00"

    def hold_back_the_kit(page):
        page.add_init_script(
            """const send = WebSocket.prototype.send;
            WebSocket.prototype.send = function (data) {
                const text = data.byteLength ? new TextDecoder().decode(data) : data;
                if (window.isUp || !text.includes("_unifykit_call")) send.call(this, data);
            };"""
        )

    notebook = released("steps", set_due, interface="notebooks", prepare=hold_back_the_kit)
    page = notebook.page
    expect(notebook.bar).to_contain_text(re.compile("Starting….*Was due Feb 1[56], 2001"))
    type_at_end(notebook, "mgu", "{x -> a}")
    page.evaluate("window.isUp = true")
    expect(desk(notebook, "mgu")).to_contain_text("Not a unifier · 0 / 1")
    assert page.evaluate(f"{PANEL}.content.activeCell.model.mimeType") == "text/x-unifykit-answer"

    notebook.bar.get_by_role("button", name="Hand in").click()
    expect(page.locator(".jp-Dialog")).to_contain_text("No answer yet: 6")
    with page.expect_download() as download:
        page.locator(".jp-Dialog").get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "steps.ipynb"
    saved = json.loads(download.value.path().read_bytes())
    assert "".join(cell_with(saved, "mgu--answer")["source"]).endswith("\n{x -> a}")


def test_a_lesson_starts_with_one_click_and_stays_in_place(lab, open_notebook):
    shutil.copy(CHECKOUT / "notebooks/en/2-algorithms.ipynb", lab.root)
    notebook = open_notebook("2-algorithms.ipynb")
    notebook.wait_until_checked()
    start = notebook.bar.get_by_role("button", name="Start the lesson")
    cell = notebook.cell("stepper(problem")
    cell.locator(".uk-still").hover()
    top = cell.bounding_box()["y"]
    cell.locator(".uk-still").click()
    Widget(cell).says("Step 0 of")
    expect(notebook.bar).to_contain_text("Lesson started")
    assert cell.bounding_box()["y"] == pytest.approx(top, abs=2)
    expect(notebook.bar).not_to_contain_text("Points")

    notebook.restart_kernel()
    expect(cell.locator(".uk-still")).to_be_visible()
    start.click()
    expect(notebook.bar).to_contain_text("Lesson started")
    Widget(cell).press("Forward →")
    Widget(cell).says("Step 1 of")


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
    first.discard()
    first.switch_to("unsigned.ipynb")
    notebook = first
    expect(notebook.cell(calls[0]).get_by_role("table")).to_contain_text("Eliminate")
    for call in calls[1:]:
        picture = notebook.cell(call).locator(".jp-OutputArea img").first
        expect(picture).to_be_visible()
        assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 100


def test_an_id_puts_the_students_own_problem_in_the_question(released, course):
    notebook = released("own")
    question = notebook.cell("#### mgu")
    expect(question).to_contain_text("Type your id", use_inner_text=True)
    type_at_end(notebook, "student-id", "\nAda")
    expect(notebook.cell("#### mgu").locator(".uk-statement mjx-container")).to_be_visible()
    expect(question).not_to_contain_text("Type your id", use_inner_text=True)
    type_at_end(notebook, "mgu", "\n" + course.sheet("own").for_student("ada")["mgu"].model())
    expect(desk(notebook, "mgu")).to_contain_text("Correct")
    expect(notebook.bar).to_contain_text("Answered 1 / 2")
