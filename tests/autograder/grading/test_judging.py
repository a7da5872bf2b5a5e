from contextlib import closing
from random import Random

import pytest
from support.course import answered, hand_in, scores
from support.kinds import EXAMPLES

from autograder.grading import judging, run
from autograder.grading.judging import Judges
from unifykit.marking.exercise import Exercise

pytestmark = pytest.mark.slow

EXERCISES = [(Exercise("e", kind, fields, d), texts) for kind, d, fields, texts in EXAMPLES]
RETYPINGS = [(",", ",  "), (", ", ","), ("\n", "  \n"), ("\n", "\n# why, {\n"), (")", ") \n \n")]
RETYPINGS += [("(", "( "), ("}", "  }"), ("\n", "\n   "), ("|", "   |"), (",", " ,")]


def retyped_answers():
    random = Random(0)
    for exercise, texts in EXERCISES:
        for text in [exercise.model(), *texts]:
            for retyping in random.sample(RETYPINGS, 3):
                yield exercise, "# a prompt\n" + text.replace(*retyping) + " \n"


def seen(verdict):
    return verdict, verdict.picture


@pytest.mark.parametrize("workers", [0, 1])
def test_the_class_gets_the_verdicts_that_the_notebook_gives(workers):
    answers = list(retyped_answers())
    with closing(Judges(workers)) as judges:
        judges.expect(answers)
        for exercise, text in answers:
            assert seen(judges.judge(exercise, text)[0]) == seen(exercise.check(text)), text


def test_a_worker_that_dies_costs_no_verdict():
    answers = list(retyped_answers())[:20]
    with closing(Judges(1)) as judges:
        judges.expect(answers[:10])
        for process in judges._pool._processes.values():
            process.kill()
            process.join()
        judges.expect(answers[10:])
        assert [judges.judge(*each)[0] for each in answers] == [e.check(t) for e, t in answers]


def test_workers_give_a_class_the_same_marks(course, right, monkeypatch):
    students = [f"sample-{n}" for n in range(25)]
    for n, student in enumerate(students):
        hand_in(course, student, answered(course, dict(list(right.items())[n % 3 :])))
    monkeypatch.setattr(run, "workers_for", lambda _: 1)
    monkeypatch.setattr(judging, "_judge", None)  # So that none is judged here.
    run.grade(course, "small", in_parallel=True)
    in_parallel = [scores(course, student) for student in students]
    monkeypatch.undo()
    run.grade(course, "small")
    assert in_parallel == [scores(course, student) for student in students]
    assert in_parallel[0] != in_parallel[1]
