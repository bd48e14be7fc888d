"""The bundled book and the days that `xva demo` takes it through."""
