"""The WSGI application, for a server other than `heatlab serve`. Run `serve` once first, to prepare the folder."""

import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "heatlab_site.settings")

application = get_wsgi_application()
import_module("heatlab_site.serving.preloading").for_pages()  # It cannot be imported before Django is set up.
