"""Deleting a batch or a course, after a page that says what would go."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods

from experiments_app import access as people
from experiments_app.services.errors import RefusedError
from grading_app.services import deleting


@require_http_methods(["GET", "HEAD", "POST"])
def delete_batch(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    batch = get_object_or_404(people.batches_taught(user).select_related("course"), pk=pk)
    if request.method != "POST":
        context = {"batch": batch, "teaches": True, "refusal": deleting.work_in(batch)}
        return render(request, "setup/delete_batch.html", context | {"accounts": len(deleting.own_accounts(batch))})
    try:
        deleting.delete_batch(batch=batch, by=user)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, f"{batch} is deleted.")
    return redirect("home")


@require_http_methods(["GET", "HEAD", "POST"])
def delete_course(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    course = get_object_or_404(people.courses_to_edit(user), pk=pk)
    if request.method != "POST":
        return render(request, "courses/delete.html", {"course": course, "refusal": deleting.work_on(course)})
    try:
        deleting.delete_course(course=course, by=user)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, f"{course} is deleted.")
    return redirect("home")


urlpatterns = [
    path("batches/<int:pk>/delete/", delete_batch, name="delete-batch"),
    path("courses/<int:pk>/delete/", delete_course, name="delete-course"),
]
