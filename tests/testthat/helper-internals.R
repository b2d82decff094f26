# Replaces one of the package's own objects until `frame` ends.
local_internal <- function(name, value, frame = parent.frame()) {
  namespace <- asNamespace("driverscore")
  bind <- function(value) {
    rlang::env_binding_unlock(namespace, name)
    assign(name, value, namespace)
    rlang::env_binding_lock(namespace, name)
  }
  original <- namespace[[name]]
  withr::defer(bind(original), frame)
  bind(value)
}
