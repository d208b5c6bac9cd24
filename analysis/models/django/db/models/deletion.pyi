# A deletion is shown to fail only where a relation protects the model itself, not one that the deletion cascades to.

from django.db.utils import _write

def _protected() -> None:
    if ...: raise ProtectedError  # order().customer.delete()
def _restricted() -> None:
    if ...: raise RestrictedError  # Invoice.objects.create(order=order()).order.delete()
def _delete(instance) -> None:
    if referring(instance, "PROTECT", "on_delete", "", "ForeignKey", "OneToOneField") is not None:
        _protected()
    if referring(instance, "RESTRICT", "on_delete", "", "ForeignKey", "OneToOneField") is not None:
        _restricted()
    if rarely:
        _protected()
        _restricted()
        _write()
