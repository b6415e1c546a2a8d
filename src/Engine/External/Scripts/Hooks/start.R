# R runs this as the user's profile, before the script. It leaves nothing in the script's own workspace.
local({
  # The workers that a script starts must not run this too, or they would all draw the same random numbers.
  Sys.unsetenv("R_PROFILE_USER")
  set.seed(as.integer(Sys.getenv("PIPELINE_SEED")))

  notes <- Sys.getenv("PIPELINE_NOTES")
  note <- function(...) {
    fields <- gsub("[[:space:]]+", " ", enc2utf8(c(...)), useBytes = TRUE)
    cat(paste(fields, collapse = "\t"), "\n", sep = "", file = notes, append = TRUE)
  }

  note_packages <- function(unused) {
    for (name in loadedNamespaces()) {
      note("package", name, as.character(getNamespaceVersion(name)))
    }
  }
  reg.finalizer(globalenv(), note_packages, onexit = TRUE)

  # This hears only the warnings that the script has not itself handled or suppressed. It needs R 4.0.
  warnings_left <- 100
  note_warning <- function(condition) {
    if (warnings_left > 0 && getOption("warn") >= 0) {
      warnings_left <<- warnings_left - 1
      note("warning", conditionMessage(condition))
    }
  }
  if (exists("globalCallingHandlers")) {
    globalCallingHandlers(warning = note_warning)
  }

  # A plot that is sent to no file would go to Rplots.pdf, which a report cannot show.
  folder <- gsub("%", "%%", file.path(getwd(), "outputs"), fixed = TRUE)
  devices_opened <- 0
  open_png <- function(...) {
    devices_opened <<- devices_opened + 1
    file <- file.path(folder, paste0("plot-", devices_opened, "-%02d.png"))
    tryCatch(
      grDevices::png(file, width = 7, height = 5, units = "in", res = 120),
      error = function(no_graphics_library) grDevices::pdf()
    )
  }
  options(device = open_png)
})

# This is here only if the pipeline lists it under 'files'.
if (file.exists(".Rprofile")) {
  source(".Rprofile")
}
