from django.contrib.auth import views as auth
from django.urls import include, path

from experiments_app.views.setup.first import LoginView
from heatlab_site.health import health

urlpatterns = [
    path("accounts/login/", LoginView.as_view(), name="login"),
    path("accounts/logout/", auth.LogoutView.as_view(), name="logout"),
    path("health/", health, name="health"),
    path("", include("experiments_app.urls")),
    path("", include("grading_app.urls")),
]
