from typing import Any

from django.db import migrations, models


def note_the_latest_line(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    lines = apps.get_model("experiments_app", "LogEntry").objects.using(alias)
    if digest := lines.order_by("-pk").values_list("digest", flat=True).first():
        apps.get_model("experiments_app", "LogHead").objects.using(alias).create(digest=digest)


class Migration(migrations.Migration):
    dependencies = [("experiments_app", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="LogHead",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64)),
            ],
        ),
        migrations.RunPython(note_the_latest_line, migrations.RunPython.noop),
    ]
