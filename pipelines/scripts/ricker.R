# Fits Ricker's curve with JAGS. Pipeline runs this in a fresh folder, with the tables and settings that it reads below.
library(rjags)

settings <- jsonlite::fromJSON("settings.json")
values <- settings$values
broods <- read.csv("inputs/broods.csv")

usable <- !is.na(broods$spawners) & !is.na(broods$recruits) & broods$spawners > 0 & broods$recruits > 0
if (sum(usable) < 10) {
  stop("A curve needs at least 10 brood years with both spawners and recruits.")
}
if (!all(usable)) {
  # A warning becomes a finding in the report.
  warning("These brood years have a zero or a gap, and are left out: ", toString(broods$year[!usable]))
}
broods <- broods[usable, ]

# JAGS has random numbers of its own, so each chain needs a seed from Pipeline's.
starts <- lapply(seq_len(values$chains), function(chain) {
  list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = settings$seed + chain, log_alpha = runif(1, 0.5, 3))
})
unit <- mean(broods$spawners)
data <- list(years = nrow(broods), spawners = broods$spawners / unit, log_recruits = log(broods$recruits / unit))
model <- jags.model("scripts/ricker.jags", data, starts, n.chains = values$chains, quiet = TRUE)
update(model, values$warmup, progress.bar = "none")
samples <- coda.samples(model, c("log_alpha", "beta", "sigma"), values$draws * values$thin, thin = values$thin,
                        progress.bar = "none")

sampled <- data.frame(as.matrix(samples))

# The harvest rate that gives the most yield solves u - log(1 - u) = log(alpha), which Newton's method does for all the
# draws at once. Yield follows mean recruitment, which is above the median.
mean_log_alpha <- sampled$log_alpha + sampled$sigma^2 / 2
umsy <- 1 - exp(-mean_log_alpha)
for (step in 1:30) {
  umsy <- umsy - (umsy - log(1 - umsy) - mean_log_alpha) / (1 + 1 / (1 - umsy))
}

# Draws in the standard shape: the columns 'chain' and 'draw', and one for each quantity.
draws <- data.frame(
  chain = rep(seq_len(values$chains), each = values$draws),
  draw = rep(seq_len(values$draws), times = values$chains),
  smsy = umsy / sampled$beta * unit,
  umsy = umsy,
  alpha = exp(sampled$log_alpha),
  beta = sampled$beta / unit,
  sigma = sampled$sigma
)
write.csv(draws, "outputs/draws.csv", row.names = FALSE)

# Any picture that the script saves goes in the report.
grid <- seq(0, 1.1 * max(broods$spawners), length.out = 100)
band <- sapply(grid, function(s) quantile(draws$alpha * s * exp(-draws$beta * s), c(0.025, 0.5, 0.975)))
png("outputs/ricker-curve.png", width = 7, height = 5, units = "in", res = 120)
par(mar = c(4.5, 4.5, 3, 1))
plot(range(grid), c(0, max(band, broods$recruits)), type = "n", xlab = "Spawners", ylab = "Recruits")
polygon(c(grid, rev(grid)), c(band[1, ], rev(band[3, ])), col = "#c6dbef", border = NA)
lines(grid, band[2, ], lwd = 2, col = "#0072b2")
points(broods$spawners, broods$recruits, pch = 16)
abline(0, 1, lty = 3)
abline(v = median(draws$smsy), lty = 2)
legend("bottom", c("Median, 95% band", "Spawners at MSY", "Replacement"), inset = c(0, 1), xpd = TRUE, horiz = TRUE,
       bty = "n", lty = c(1, 2, 3), lwd = c(2, 1, 1), col = c("#0072b2", "black", "black"))
invisible(dev.off())
