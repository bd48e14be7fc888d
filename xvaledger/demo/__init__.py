"""The bundled book and the week that `xva demo` takes it through."""
