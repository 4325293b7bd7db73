# Time mstate's MarkovTest on the four transitions of prothr. Usage: Rscript mstate.R DRAWS LANDMARKS
# It prints one line of JSON: the processor seconds, and each transition's mean squared z for state 2.
suppressMessages(library(mstate))
arguments <- as.integer(commandArgs(trailingOnly = TRUE))
data(prothr)
grid <- seq_len(arguments[2]) * 365.25 / 12
set.seed(0)

one <- function(transition) {
  found <- MarkovTest(prothr, id = "id", transition = transition, grid = grid, B = arguments[1])
  mean(found$zbar[, found$qualset == 2]^2, na.rm = TRUE)
}
used <- system.time(statistics <- suppressWarnings(sapply(1:4, one)))
cat(sprintf(
  '{"seconds": %f, "statistics": [%s], "version": "%s"}\n',
  used[["user.self"]] + used[["sys.self"]],
  paste(sprintf("%.10f", statistics), collapse = ", "),
  packageVersion("mstate")
))
