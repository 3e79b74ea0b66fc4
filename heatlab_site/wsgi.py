"""The WSGI application, for a server other than `heatlab serve`. Run `serve` once first, to prepare the folder."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "heatlab_site.settings")

application = get_wsgi_application()
