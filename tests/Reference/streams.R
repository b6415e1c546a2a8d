# Writes streams_expected.csv: the posterior of escapement.streams for the made-up counts in streams_counts.csv, from
# JAGS. The model is written here from docs/streams.md, with no change of coordinates. StreamsPosteriorTests has the
# same settings, totals and covariate. Run it in this folder. It takes a few minutes.
library(rjags)

counts <- read.csv("streams_counts.csv")
counts$year <- as.integer(substr(counts$date, 1, 4))
counts$day <- as.integer(format(as.Date(counts$date), "%j"))
runs <- unique(counts[c("stream", "year")])
label <- paste(runs$stream, runs$year)
temperature <- c(9.1, 10.4, 8.7)[runs$year - 2018]
totals <- data.frame(label = c("A 2019", "B 2019", "B 2021"), total = c(5200, 33000, 15000), cv = c(0.05, 0.1, 0.05))

model <- "
model {
  for (i in 1:length(fish)) {
    peak[i] <- efficiency * apparent[run[i]] * life / sqrt(2 * 3.141592653589793 * variance[run[i]])
    log_expected[i] <- log(peak[i]) - pow(day[i] - m[run[i]] - life / 2, 2) / (2 * variance[run[i]])
    dispersion[i] <- 1 + 4 * exp(2 * log_sigma[stream[run[i]]]) * peak[i]
    log_ratio[i] <- log(fish[i]) - log_expected[i]
    square[i] <- max(1e-20, 2 * (fish[i] * log_ratio[i] - fish[i] + exp(log_expected[i])) / dispersion[i])
    residual[i] <- ifelse(log_ratio[i] > 0, 1, -1) * sqrt(square[i])
    slope_of_residual[i] <- max(1e-10, abs(log_ratio[i])) / (dispersion[i] * sqrt(square[i]))
    log_likelihood[i] <- ifelse(
      is_zero[i], log(max(1e-300, phi(residual[i]))), log(slope_of_residual[i]) - square[i] / 2
    )
    zeros[i] ~ dpois(100 - log_likelihood[i])
  }

  for (r in 1:length(stream)) {
    log_apparent[r] ~ dnorm(omega_n + stream_n[stream[r]] + year_n[year[r]], pow(tau_n, -2))
    m[r] ~ dt(omega_m + slope * temperature[r] + stream_m[stream[r]] + year_m[year[r]], pow(tau_m, -2), 5)
    log_s[r] ~ dnorm(omega_s + stream_s[stream[r]], pow(tau_s, -2))
    apparent[r] <- exp(log_apparent[r])
    s[r] <- exp(log_s[r])
    variance[r] <- s[r] * s[r] + life * life / 12
    log_escapement[r] ~ dnorm(
      log_apparent[r] - regional - spread * sd * sqrt(0.15) * local[stream[r]], pow(spread * sd * sqrt(0.7), -2)
    )
    escapement[r] <- exp(log_escapement[r])
  }

  for (t in 1:length(log_total)) {
    log_total[t] ~ dnorm(log_escapement[total_run[t]], 1 / log(1 + total_cv[t] * total_cv[t]))
  }

  for (g in 1:3) {
    stream_n[g] ~ dnorm(0, pow(stream_sd_n, -2))
    stream_m[g] ~ dnorm(0, pow(stream_sd_m, -2))
    stream_s[g] ~ dnorm(0, pow(stream_sd_s, -2))
    year_n[g] ~ dnorm(0, pow(year_sd_n, -2))
    year_m[g] ~ dnorm(0, pow(year_sd_m, -2))
    log_sigma[g] ~ dnorm(omega_sigma, pow(tau_sigma, -2))
    sigma[g] <- exp(log_sigma[g])
    local[g] ~ dnorm(0, 1)
  }

  # Stream C has no survey in 2020.
  predicted_log_apparent ~ dnorm(omega_n + stream_n[3] + year_n[2], pow(tau_n, -2))
  predicted ~ dlnorm(
    predicted_log_apparent - regional - spread * sd * sqrt(0.15) * local[3], pow(spread * sd * sqrt(0.7), -2)
  )
  region_2020 <- escapement[2] + escapement[5] + predicted

  omega_n ~ dnorm(7, pow(5, -2))
  omega_m ~ dnorm(215, pow(15, -2))
  omega_s ~ dnorm(2.5, pow(0.25, -2))
  omega_sigma ~ dnorm(-1.6, pow(0.4, -2))
  slope ~ dnorm(0, pow(3, -2))
  tau_n ~ dlnorm(log(1), pow(0.5, -2))
  tau_m ~ dlnorm(log(5.4), pow(0.35, -2))
  tau_s ~ dlnorm(log(0.22), pow(0.35, -2))
  tau_sigma ~ dlnorm(log(0.3), pow(0.35, -2))
  stream_sd_n ~ dlnorm(log(1.5), pow(0.5, -2))
  stream_sd_m ~ dlnorm(log(10), pow(0.5, -2))
  stream_sd_s ~ dlnorm(log(0.2), pow(0.5, -2))
  year_sd_n ~ dlnorm(log(0.4), pow(0.5, -2))
  year_sd_m ~ dlnorm(log(3), pow(0.5, -2))
  regional ~ dnorm(0, 1)
  spread ~ dlnorm(0, pow(0.5, -2))
}"

data <- list(
  fish = pmax(counts$count, 0.5), is_zero = as.integer(counts$count == 0), zeros = rep(0, nrow(counts)),
  day = counts$day, run = match(paste(counts$stream, counts$year), label),
  stream = match(runs$stream, c("A", "B", "C")), year = runs$year - 2018,
  temperature = temperature - mean(temperature), life = 12, efficiency = 0.8,
  sd = sqrt(log(1 + 0.2^2) + log(1 + 0.15^2)),
  log_total = log(totals$total), total_cv = totals$cv, total_run = match(totals$label, label)
)
start <- function(chain) {
  peaks <- tapply(counts$count, data$run, max)
  list(log_apparent = unname(log(3 * peaks)), m = rep(218, nrow(runs)),
       .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain)
}

# Each of JAGS's names, with the name that Pipeline gives it.
by_run <- function(theirs, ours) setNames(sprintf("%s[%s]", ours, label), sprintf("%s[%d]", theirs, seq_along(label)))
names_by_jags <- c(
  by_run("escapement", "escapement"), by_run("m", "arrival_mean"), by_run("s", "arrival_sd"),
  "sigma[1]" = "count_sd[A]", "sigma[2]" = "count_sd[B]", "sigma[3]" = "count_sd[C]",
  omega_n = "omega[log_escapement,all]", tau_n = "omega2[log_escapement,all]",
  stream_sd_n = "stream_sd[log_escapement,all]", year_sd_n = "year_sd[log_escapement,all]",
  omega_m = "omega[arrival_mean,all]", tau_m = "omega2[arrival_mean,all]",
  stream_sd_m = "stream_sd[arrival_mean,all]", year_sd_m = "year_sd[arrival_mean,all]",
  slope = "slope[arrival_mean,all,temperature]", "stream_m[2]" = "stream_effect[arrival_mean,all,B]",
  omega_s = "omega[log_arrival_sd,all]", tau_s = "omega2[log_arrival_sd,all]",
  stream_sd_s = "stream_sd[log_arrival_sd,all]", omega_sigma = "omega[log_count_sd]",
  tau_sigma = "omega2[log_count_sd]", regional = "regional_error[all]", spread = "error_spread[all]",
  predicted = "escapement[C 2020]", region_2020 = "regional_escapement[2020]"
)

jags <- jags.model(textConnection(model), data, lapply(1:4, start), n.chains = 4, quiet = TRUE)
update(jags, 10000, progress.bar = "none")
watched <- unique(sub("\\[.*", "", names(names_by_jags)))
draws <- coda.samples(jags, watched, 250000, thin = 10, progress.bar = "none")[, names(names_by_jags)]

# Quantiles are compared, since escapements are too skewed for their means to settle.
pooled <- as.matrix(draws)
ranks <- as.mcmc.list(lapply(1:4, function(chain) {
  mcmc(apply(pooled, 2, rank)[(chain - 1) * niter(draws) + seq_len(niter(draws)), ])
}))
quantiles <- signif(t(apply(pooled, 2, quantile, c(0.025, 0.5, 0.975))), 5)
write.csv(
  data.frame(
    parameter = unname(names_by_jags), lower = quantiles[, 1], median = quantiles[, 2], upper = quantiles[, 3],
    ess = round(effectiveSize(ranks))
  ),
  "streams_expected.csv",
  row.names = FALSE
)
