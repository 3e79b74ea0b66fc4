"""A batch's term so far: attendance, readings, records and marks, leaving records in every state."""

import random
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.utils import timezone

from experiments_app.models import Attendance, Batch, LabDay, ObservationSet, Slot, Student, User
from experiments_app.rigs.sheet import Sheet, cell_id
from experiments_app.rigs.simulate import simulated_answers, simulated_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import attendance, clock, readings, reports
from experiments_app.services.errors import RefusedError
from experiments_app.services.readings import Edit
from grading_app.models import Record, Scheme
from grading_app.services import certificates, end_marks, queries, records, signing, working
from heatlab_site.demo import writing

# What has become of last week's records, dealt round the batch.
LAST_WEEK = ("returned", "submitted", "draft", "submitted", "signed", "submitted")
DEAD_CHANNELS = {"vemu/insulating-powder": "runs.*.T3"}  # for the report on the health of the rigs


def _at(day: date, hour: int) -> datetime:
    return min(timezone.make_aware(datetime.combine(day, time(hour))), timezone.now())


@dataclass
class Term:
    batch: Batch
    incharge: User
    chance: random.Random

    def play(self) -> None:
        """Today's lab is left for whoever tries the demo."""
        students = {student.pk: student for student in self.batch.students.select_related("user")}
        self.ability = {pk: self.chance.uniform(0.55, 0.97) for pk in students}
        self.scheme = Scheme.of(self.batch.course)
        days = list(self.batch.days.filter(date__lt=clock.today()))
        for day in days:
            absent = self._take_attendance(day)
            dealt = 0
            for slot in day.slots.select_related("group", "experiment"):
                observations = self._take_readings(slot)
                for student in (student for student in absent if student.group_id == slot.group_id):
                    self._sign_absence(student, slot)
                for pk in observations.participants.values_list("pk", flat=True):
                    record = Record(student=students[pk], experiment=slot.experiment, observations=observations)
                    recent = day.date >= clock.today() - timedelta(weeks=1)
                    fate = LAST_WEEK[dealt % len(LAST_WEEK)] if recent else "signed"
                    self._write_record(record, day.date, fate)
                    dealt += 1

    def examine(self) -> None:
        """The end examination of a finished term."""
        most = self.scheme.end_maximum
        edits = {pk: Edit("", str(round(self._out_of(most, ability - 0.2)))) for pk, ability in self.ability.items()}
        end_marks.save_end_marks(batch=self.batch, edits=edits, by=self.incharge)

    def certify(self, hod: User) -> None:
        """A student who falls short is left without a certificate, as in a real batch."""
        for student in self.batch.students.all():
            with suppress(RefusedError):
                certificates.endorse(student=student, by=self.incharge)
                certificates.countersign(student=student, by=hod)

    def raise_a_query(self) -> None:
        signed = Record.objects.filter(student__batch=self.batch, state=Record.State.SIGNED, kind=Record.Kind.ONLINE)
        if record := signed.last():
            queries.ask(record=record, question=writing.QUERY, by=record.student.user)

    def _take_attendance(self, day: LabDay) -> list[Student]:
        """Returns the absent. The weaker students miss more days; each group's first member misses none."""
        called, absent, groups = list(self.batch.students.filter(group__sub_batch=day.sub_batch)), [], set()
        with clock.set_to(_at(day.date, 10)):
            for student in called:
                if student.group_id in groups and self.chance.random() < 0.75 - self.ability[student.pk] * 0.85:
                    attendance.mark(day=day, student=student, status=Attendance.Status.ABSENT, by=self.incharge)
                    absent.append(student)
                groups.add(student.group_id)
            attendance.mark_the_rest_present(day=day, students=called, by=self.incharge)
        return absent

    def _sign_absence(self, student: Student, slot: Slot) -> None:
        record, kind = records.record_for(student, slot.experiment), Record.Kind.ABSENT
        with clock.set_to(_at(slot.day.date + timedelta(days=6), 15)):
            signing.sign_record(record=record, version=0, marks={}, remark="", kind=kind, by=self.incharge)

    def _take_readings(self, slot: Slot) -> ObservationSet:
        student = slot.group.members.all()[0]
        with clock.set_to(_at(slot.day.date, 11)):
            observations = readings.start_readings(student=student, experiment=slot.experiment, by=student.user)
            rig, blank = Rig(**observations.rig), Sheet.from_json(observations.sheet)
            sheet = simulated_sheet(rig, self.chance)
            cells = [
                cell_id(table, row, column)
                for table, column in rig.columns()
                for row in range(sheet.length(table) if table else 1)
            ]
            edits = {cell: Edit(blank.get(cell), sheet.get(cell)) for cell in cells}
            if slot.experiment.source in DEAD_CHANNELS:
                edits[f"{readings.FAULTY}{DEAD_CHANNELS[slot.experiment.source]}"] = Edit("", readings.TICKED)
            observations, _ = readings.save_cells(observations=observations, edits=edits)
            return readings.submit_readings(observations=observations, version=observations.version, by=student.user)

    def _write_record(self, record: Record, day: date, fate: str) -> None:
        assert record.observations is not None
        report, slips = reports.report_of(record.observations), 1.25 - self.ability[record.student_id]
        task = working.task_of(record)
        answers = simulated_answers(task.run, task.main, self.chance, slip_chance=slips) if task else {}
        result = writing.own_result(task, answers) if task else writing.result(report)
        if fate == "draft":
            records.save_write_up(record=record, version=0, answers=answers, result=result, discussion="")
            return
        discussion = writing.discussion(None if task else report, self.chance)
        with clock.set_to(_at(day + timedelta(days=self.chance.randint(1, 5)), self.chance.randint(9, 21))):
            record = records.submit_record(
                record=record,
                version=0,
                readings_version=record.observations.version,
                answers=answers,
                result=result,
                discussion=discussion,
                by=record.student.user,
            )
        with clock.set_to(_at(day + timedelta(days=6), 15)):
            self._mark(record, fate)

    def _mark(self, record: Record, fate: str) -> None:
        if fate == "returned":
            remark = self.chance.choice(writing.RETURN_REMARKS)
            records.return_record(record=record, version=record.version, remark=remark, by=self.incharge)
        elif fate == "signed":
            marks = {
                part.key: self._out_of(
                    part.maximum, 1.2 if part.key == "attendance" else self.ability[record.student_id]
                )
                for part in self.scheme.parts
            }
            remark = self.chance.choice(writing.SIGNING_REMARKS)
            signing.sign_record(record=record, version=record.version, marks=marks, remark=remark, by=self.incharge)

    def _out_of(self, maximum: Decimal, ability: float) -> Decimal:
        share = min(max(self.chance.gauss(ability, 0.08), 0), 1)
        return Decimal(round(2 * share * float(maximum))) / 2
