"""Staff: an administrator manages them all, and a head of department lists and adds the department's lecturers."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import add_never_cache_headers
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from experiments_app import access
from experiments_app.forms.staff import LecturerForm, StaffChangeForm, StaffForm
from experiments_app.models import User
from experiments_app.services import passwords, staff
from experiments_app.views.again import password_after_idling
from experiments_app.views.setup.refusals import shown_on


def _appointer(request: HttpRequest) -> User:
    if not access.adds_staff(user := access.user_of(request)):
        raise Http404
    return user


@require_safe
def staff_page(request: HttpRequest) -> HttpResponse:
    people = access.staff(_appointer(request)).select_related("department")
    return render(request, "setup/staff.html", {"people": people.order_by("department__name", "-is_active", "name")})


@require_http_methods(["GET", "HEAD", "POST"])
@password_after_idling
def new_staff(request: HttpRequest) -> HttpResponse:
    user = _appointer(request)
    form = (StaffForm if user.is_admin else LecturerForm)(request.POST or None, initial={"department": user.department})
    if form.is_valid():
        with shown_on(form, "username"):
            return _slip(request, *staff.add_staff(appointment=form.appointment(user.department), by=user))
    return render(request, "setup/new_staff.html", {"form": form})


@require_http_methods(["GET", "HEAD", "POST"])
@password_after_idling
def member_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    person = get_object_or_404(access.staff_to_edit(user), pk=pk)
    form = StaffChangeForm(request.POST or None, person=person)
    if form.is_valid():
        with shown_on(form):
            appointment, successor = form.appointment(), form.cleaned_data.get("successor")
            staff.change_staff(user=person, appointment=appointment, successor=successor, by=user)
            messages.success(request, f"{appointment.name} is saved.")
            return redirect("home" if person == user and not appointment.is_admin else "staff")
    return render(request, "setup/member.html", {"form": form, "person": person})


@require_POST
@password_after_idling
def new_password(request: HttpRequest, pk: int) -> HttpResponse:
    """Not one's own, which would end the session that has to show it."""
    user = access.user_of(request)
    person = get_object_or_404(access.staff_to_edit(user).exclude(pk=user.pk), pk=pk)
    return _slip(request, person, passwords.give_one_time_password(user=person, by=user))


def _slip(request: HttpRequest, person: User, password: str) -> HttpResponse:
    context = {"person": person, "password": password, "address": request.build_absolute_uri("/")}
    response = render(request, "setup/slip.html", context)
    add_never_cache_headers(response)
    return response
