"""From a folder of submissions to nbgrader's gradebook and autograded notebooks."""
