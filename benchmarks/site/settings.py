"""The real settings, with the baselines' URLs added."""

from heatlab_site.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.site.urls"
