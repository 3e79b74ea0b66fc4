"""A department's own copy of a course template."""

from django.db import models

from experiments_app.models.fields import OrderedJSONField
from experiments_app.models.people import Department


class Course(models.Model):
    department = models.ForeignKey(Department, models.PROTECT, related_name="courses")
    code = models.CharField(max_length=40, blank=True)
    title = models.CharField(max_length=200)
    objectives = models.JSONField(default=list, blank=True)
    outcomes = models.JSONField(default=list, blank=True)  # of library.entries.Outcome
    tolerance = models.FloatField("tolerance on students’ working (%)", default=2)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()


class Experiment(models.Model):
    """One with no rig is a study experiment: it has only text and marks."""

    class Mode(models.TextChoices):
        CALCULATE = "calculate", "Calculate: Heatlab shows the working"
        CHECK = "check", "Check: the student works it, and Heatlab checks each step"

    class Feedback(models.TextChoices):
        AT_ONCE = "at-once", "At once, for a number of tries"
        AFTER_MARKING = "after-marking", "Only after marking"

    course = models.ForeignKey(Course, models.CASCADE, related_name="experiments")
    number = models.PositiveSmallIntegerField()
    title = models.CharField(max_length=200)
    outcome = models.CharField(max_length=200, blank=True)
    source = models.CharField(max_length=200, blank=True)  # the key of the library's rig that it began as
    text = models.JSONField(default=dict)  # a library.entries.Text
    rig = OrderedJSONField(null=True, blank=True)  # a rigs.spec.Rig
    schematic = models.TextField(blank=True)
    mode = models.CharField(max_length=10, choices=Mode, default=Mode.CALCULATE)
    feedback = models.CharField(max_length=15, choices=Feedback, default=Feedback.AT_ONCE)
    tries = models.PositiveSmallIntegerField(default=3)

    class Meta:
        ordering = ["number", "pk"]

    def __str__(self) -> str:
        return f"{self.number}. {self.title}"

    def attachment_names(self) -> "models.QuerySet[Attachment]":
        return self.attachments.defer("content")


class Attachment(models.Model):
    """A handout or picture to read with an experiment. It is kept in the database, so it travels with its course."""

    experiment = models.ForeignKey(Experiment, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=120)
    content = models.BinaryField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
