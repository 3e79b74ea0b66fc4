"""The tables that a backup holds, as they stood after a given set of migrations."""

from collections.abc import Collection

from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

# Other apps hold only sessions, queued tasks, failed logins and the like, so a backup needs none of their migrations.
APPS = ("experiments_app", "grading_app")

Key = tuple[str, str]  # an app, and one of its migrations
Table = type[Model]


def applied() -> list[Key]:
    return sorted(key for key in MigrationRecorder(connection).applied_migrations() if key[0] in APPS)


def unknown(keys: Collection[Key]) -> list[str]:
    """Those that this version of Heatlab has never heard of."""
    migrations = MigrationLoader(None).disk_migrations
    known = {*migrations, *(key for migration in migrations.values() for key in migration.replaces)}
    return [".".join(key) for key in keys if key not in known or key[0] not in APPS]


def tables(keys: Collection[Key]) -> dict[str, Table]:
    """By name, with the tables behind many-to-many fields."""
    loader = MigrationLoader(None)
    state = loader.project_state([key for key in keys if key in loader.graph.nodes])
    found = state.apps.get_models(include_auto_created=True)
    ours = (model for model in found if model._meta.app_label in APPS and not model._meta.proxy)
    return {model._meta.db_table: model for model in sorted(ours, key=lambda model: model._meta.db_table)}


def build(keys: Collection[Key]) -> None:
    """Make those tables in a database that has none."""
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    targets = [key for key in keys if key in graph.nodes]
    steps = dict.fromkeys(step for target in targets for step in graph.forwards_plan(target))
    plan: list[tuple[Migration, bool]] = [(executor.loader.disk_migrations[step], False) for step in steps]
    executor.migrate(targets, plan)


def drop() -> None:
    """Remove every table that Heatlab and the apps it uses have made."""
    prefixes = tuple(f"{app}_" for app in MigrationLoader(None).migrated_apps)
    current = {*connection.introspection.django_table_names(), "django_migrations"}
    doomed = [name for name in connection.introspection.table_names() if name in current or name.startswith(prefixes)]
    with connection.schema_editor() as editor:
        for name in doomed:
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})
