from django.contrib.auth import views as auth
from django.urls import include, path

from experiments_app.views.again import unsent_forms
from experiments_app.views.login import LoginView
from heatlab_site.backups.views import backups_page
from heatlab_site.web.health import health

handler400 = "heatlab_site.web.errors.bad_request"
handler500 = "heatlab_site.web.errors.server_error"

urlpatterns = [
    path("accounts/login/", LoginView.as_view(), name="login"),
    path("accounts/logout/", auth.LogoutView.as_view(http_method_names=["post"]), name="logout"),
    path("accounts/unsent/", unsent_forms, name="unsent"),
    path("health/", health, name="health"),
    path("backups/", backups_page, name="backups"),
    path("", include("experiments_app.urls")),
    path("", include("grading_app.urls")),
]
