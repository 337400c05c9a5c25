"""Every exception that the package raises on purpose."""

__all__ = ["AuditError", "ImpossibleInputError", "InputError", "OutputError", "PluginError"]


class AuditError(Exception):
    """The base class. The message is one line that names the place and the cure."""

    def __init__(self, *message: object, in_the_app: str = "") -> None:
        super().__init__(*message)
        self._in_the_app = in_the_app

    @property
    def in_the_app(self) -> str:
        """The message, with the app's own way of doing what it advises."""
        return self._in_the_app or str(self)


class InputError(AuditError):
    """A file or an option cannot be used at all."""


class PluginError(AuditError):
    """The plugins cannot be set up as asked, such as two that claim one fuel."""


class OutputError(AuditError):
    """An output could not be written."""


class ImpossibleInputError(AuditError):
    """Raised by an equation whose inputs cannot all be true. The check becomes `invalid`."""
