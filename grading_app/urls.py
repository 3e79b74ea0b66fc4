from django.urls import include, path

from grading_app.views import (
    after_signing,
    batches,
    documents,
    extensions,
    grid,
    home,
    marking,
    records,
    schemes,
    totals,
)

RECORD = "students/<int:student>/experiments/<int:experiment>/"

urlpatterns = [
    path("", home.home, name="home"),
    path("batches/<int:pk>/", batches.batch_page, name="batch"),
    path("batches/<int:pk>/totals/", totals.totals_page, name="totals"),
    path("batches/<int:pk>/totals/import/", totals.import_page, name="import-end-marks"),
    path("batches/<int:pk>/extensions/", extensions.extensions_page, name="extensions"),
    path("courses/<int:pk>/scheme/", schemes.scheme_page, name="scheme"),
    path("", include("grading_app.views.course_files")),
    path("", include("grading_app.views.deleting")),
    path("", include("grading_app.views.recompute")),
    path("", include("grading_app.views.oversight")),
    path("", include("grading_app.views.attainment")),
    path("", include("grading_app.views.papers")),
    path("", include("grading_app.views.certificates")),
    path("", include("grading_app.views.lab_days.urls")),
    path("", include("grading_app.views.verifying")),
    path("", include("grading_app.views.books")),
    path("queue/", marking.queue_page, name="queue"),
    path(RECORD, records.record_page, name="record"),
    path(f"{RECORD}mark/", marking.mark_page, name="mark"),
    path(f"{RECORD}reopen/", after_signing.reopen, name="reopen"),
    path(f"{RECORD}query/", after_signing.query_mark, name="query-mark"),
    path("queries/<int:pk>/", after_signing.answer_query, name="answer-query"),
    path("batches/<int:pk>/marks/", grid.first_grid, name="first-grid"),
    path("batches/<int:pk>/marks/<int:experiment>/", grid.grid_page, name="grid"),
    path(f"{RECORD}record.pdf", documents.record_file, name="record-pdf"),
    path("documents/<int:pk>/", documents.document_file, name="document"),
    path("documents/<int:pk>/plots/<slug:digest>.svg", documents.document_plot, name="document-plot"),
    path("documents/<int:pk>/photos/<slug:digest>.jpg", documents.document_photo, name="document-photo"),
]
