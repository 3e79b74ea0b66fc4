"""Keeping logins safe on shared PCs: throttling, idle spells, and forms sent too late."""
