"""One day's readings on one rig."""

from django.db import models

from experiments_app.models.batches import Batch, Group, Student
from experiments_app.models.courses import Experiment
from experiments_app.models.fields import OrderedJSONField
from experiments_app.models.people import User


class ObservationSet(models.Model):
    class State(models.TextChoices):
        DRAFT = "draft", "Being entered"
        SUBMITTED = "submitted", "Submitted"
        APPROVED = "approved", "Approved"
        RETURNED = "returned", "To be retaken"

    OPEN = (State.DRAFT, State.RETURNED)
    HEAVY = ("rig", "sheet", "report")  # for lists to defer

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="observation_sets")
    experiment = models.ForeignKey(Experiment, models.PROTECT, related_name="observation_sets")
    group = models.ForeignKey(Group, models.SET_NULL, null=True, blank=True, related_name="observation_sets")
    participants = models.ManyToManyField(Student, related_name="observation_sets")
    taken_on = models.DateField()
    rig = OrderedJSONField()  # as it was that day
    sheet = models.JSONField(default=dict)  # a rigs.sheet.Sheet: each reading as typed
    report = models.JSONField(null=True, blank=True)  # the working, kept from the moment of submission
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    version = models.PositiveIntegerField(default=1)  # of the rig and sheet
    remark = models.TextField(blank=True)  # the students', on what went wrong
    staff_remark = models.TextField(blank=True)
    submitted_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        # So that SQLite can list sets without reading through each one's report to the columns behind it.
        indexes = [models.Index(fields=["experiment", "batch", "group", "taken_on", "version"], name="sets_in_brief")]

    def __str__(self) -> str:
        return f"Readings {self.pk}"

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def subject(self) -> str:
        return f"readings:{self.pk}"


class Photo(models.Model):
    """Of the rig or the paper sheet. Removing one only hides it, since a signed record may show it."""

    observations = models.ForeignKey(ObservationSet, models.PROTECT, related_name="photos")
    file = models.FileField(max_length=200)
    digest = models.CharField(max_length=64)
    caption = models.CharField(max_length=120, blank=True)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField()
    removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.caption or f"Photo {self.pk}"
