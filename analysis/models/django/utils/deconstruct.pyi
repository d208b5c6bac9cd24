# Only migrations read what this records.

deconstructible = transparent
