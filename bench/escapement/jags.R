# The My-Sy model with scaled counts in JAGS. Prints the least bulk ESS, its parameter, and the CPU seconds with warm-up.
# Vector operations make this several times as fast as a node for each day.
suppressMessages({ library(rjags); library(posterior) })
arguments <- commandArgs(trailingOnly = TRUE)
counts <- read.csv(arguments[1])
day <- as.integer(format(as.Date(counts$date), "%j"))
year <- as.integer(factor(counts$year))
peak <- as.vector(tapply(counts$count, year, max))

code <- "model {
  for (y in 1:years) {
    M[y] ~ dnorm(mu_m, precision_m)
    log_S[y] ~ dnorm(mu_s, precision_s)
    E[y] ~ dunif(0, 20)
    weight[y, 1:days] <- pow(e, -0.5 * pow((window - M[y]) / exp(log_S[y]), 2))
    total[y] <- sum(weight[y, ])
    death[y, 1:days] <- window + 14.16 * exp(0.0284 * M[y]) * decay
  }
  for (i in 1:surveys) {
    left[i, 1:last[i]] <- death[year[i], 1:last[i]] - day[i]
    alive[i] <- inprod(weight[year[i], 1:last[i]], abs(left[i, 1:last[i]]) - abs(left[i, 1:last[i]] - 1) + 1) / (2 * total[year[i]])
    scaled[i] ~ dnorm(E[year[i]] * alive[i], precision)
  }
  mu_m ~ dnorm(210, 1e-5)
  mu_s ~ dnorm(2.5, 1e-3)
  precision_m ~ dgamma(0.001, 0.001)
  precision_s ~ dgamma(0.01, 0.01)
  precision ~ dgamma(0.001, 0.001)
}"
window <- 160:290
data <- list(
  years = max(year), surveys = nrow(counts), days = length(window), window = window, decay = exp(-0.0284 * window), e = exp(1),
  year = year, day = day, last = day - 159, scaled = counts$count / peak[year])
starts <- lapply(1:4, function(chain) list(
  M = rep(225 + chain, max(year)), log_S = rep(2.7, max(year)), E = rep(2, max(year)), mu_m = 228, mu_s = 2.7,
  .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))

time <- system.time({
  fit <- jags.model(textConnection(code), data, starts, n.chains = 4, n.adapt = 500, quiet = TRUE)
  draws <- coda.samples(fit, c("M", "log_S", "E", "mu_m", "mu_s", "precision_m", "precision_s", "precision"), as.integer(arguments[2]), progress.bar = "none")
})
summary <- summarise_draws(draws, "median", "ess_bulk")
slowest <- which.min(summary$ess_bulk)
cat(summary$ess_bulk[slowest], summary$variable[slowest], time[["user.self"]] + time[["sys.self"]], summary$median[summary$variable == "mu_m"], "\n")
