from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Backup",
            fields=[
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("daily", "Daily"),
                            ("upgrade", "Before an upgrade"),
                            ("command", "By the backup command"),
                            ("download", "Downloaded"),
                            ("restored", "The one that this installation was restored from"),
                            ("failed", "Failed"),
                        ],
                        max_length=10,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("place", models.TextField(blank=True)),
                ("size", models.PositiveBigIntegerField(default=0)),
                ("problem", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["-at"],
            },
        ),
    ]
