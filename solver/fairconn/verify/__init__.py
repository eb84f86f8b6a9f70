"""The definitions in exact arithmetic, and plain enumeration. No code is shared with encodings."""
