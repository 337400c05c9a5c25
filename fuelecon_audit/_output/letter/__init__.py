"""The notice to a manufacturer, under 40 CFR 600.312-08(a)(5): one content, in two forms."""
