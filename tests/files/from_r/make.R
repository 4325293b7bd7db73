# Writes the files in this folder, for ../test_statistical.py. Run it here with Rscript.
step <- 1:30
moods <- c("low", "mid", "high")
frame <- data.frame(
  day = as.Date("2020-01-01") + step - 1,
  mood = factor(moods[step^2 %% 7 %% 3 + 1], moods),
  x = ifelse(step == 5, NA, step^2 %% 11 / 4)
)
saveRDS(frame, "frame.rds")
save(frame, file = "frame.rda", compress = "xz")
save(frame, file = "ascii.RData", ascii = TRUE, version = 2)
saveRDS(structure(frame, class = c("tbl_df", "tbl", "data.frame")), "tibble.rds", compress = "bzip2")
saveRDS(frame$mood, "factor.rds")

times <- data.frame(
  at = as.POSIXct("2021-03-27 12:00", tz = "Europe/Paris") + 3600 * (step - 1),
  day = frame$day, n = step, word = moods[step %% 3 + 1]
)
times[3, ] <- NA
saveRDS(times, "times.rds")

matrix <- cbind(a = sin(step^2), b = cos(step^2))
monthly <- ts(matrix[, "a"], start = c(1990, 3), frequency = 12)
both <- ts(matrix, frequency = 7)
dated <- structure(matrix[, "a"], index = frame$day, class = "zoo")
save(matrix, monthly, both, dated, file = "several.RData")
saveRDS(list(sin(step^2), cos((1:12)^2)), "list.rds")
saveRDS(list(ann = frame[1:18, c("day", "mood")], bo = frame[19:30, c("day", "mood")]), "frames.rds")

words <- matrix(moods[(1:90)^2 %% 7 %% 3 + 1], 30)
note <- "no table"
save(note, words, file = "words.rda")
haven::write_sas(transform(frame, mood = as.character(mood)), "frame.sas7bdat")
