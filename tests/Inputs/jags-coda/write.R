# Has JAGS simulate two short chains and write them as CODA files, and records what R's coda reads from those.
# Run it in this folder, with JAGS 4.3 and coda 0.19.
model <- tempfile()
writeLines("model {
  r ~ dnorm(0, 1)
  R ~ dnorm(10, 1)
  for (i in 1:2) { for (j in 1:2) { N[i, j] ~ dlnorm(10 * i - 15 + j, 1) } }
}", model)

commands <- tempfile()
monitors <- sprintf("monitor %s, thin(5)", c("r", "R", "N"))
writeLines(c(sprintf('model in "%s"', model), "compile, nchains(2)", "initialize", "update 100", monitors,
             "update 60", "coda *"), commands)
system2("jags", commands)

chains <- lapply(1:2, function(chain) {
  draws <- coda::read.coda(sprintf("CODAchain%d.txt", chain), "CODAindex.txt", quiet = TRUE)
  data.frame(chain = chain, draw = as.vector(time(draws)), draws, check.names = FALSE)
})
write.csv(do.call(rbind, chains), "read_by_coda.csv", row.names = FALSE)
