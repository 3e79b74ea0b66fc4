from experiments_app.models.answers import LastAnswer
from experiments_app.models.batches import Attendance, Batch, Group, LabDay, Slot, Student
from experiments_app.models.courses import Attachment, Course, Experiment
from experiments_app.models.log import LogEntry, LogHead
from experiments_app.models.observations import ObservationSet, Photo
from experiments_app.models.people import Department, Institution, User

__all__ = [
    "Attachment",
    "Attendance",
    "Batch",
    "Course",
    "Department",
    "Experiment",
    "Group",
    "Institution",
    "LabDay",
    "LastAnswer",
    "LogEntry",
    "LogHead",
    "ObservationSet",
    "Photo",
    "Slot",
    "Student",
    "User",
]
