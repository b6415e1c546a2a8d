# Simulates draws, and records what coda, posterior and loo make of them. Run it in this folder.
suppressMessages({ library(coda); library(posterior); library(loo) })
set.seed(2001)
save <- function(table, name) write.csv(table, name, row.names = FALSE, na = "", quote = FALSE)

n <- 601
ar1 <- function(phi) as.vector(arima.sim(list(ar = phi), n))
draws <- do.call(rbind, lapply(1:4, function(chain) data.frame(chain = chain, draw = 1:n, signif(data.frame(
  independent = rnorm(n, 5), sticky = ar1(0.9), wandering = ar1(0.995), antithetic = ar1(-0.7), heavy = rcauchy(n), ties = rpois(n, 2),
  apart = rnorm(n, chain == 4), wider = rnorm(n, 0, 1 + 2 * (chain == 1)), settling = rnorm(n, 3 * exp(-(1:n) / 40)), tiny = 1e-10 * (3 + ar1(0.5))), 5))))
save(draws, "diagnostics_draws.csv")

overall <- by_chain <- NULL
for (name in names(draws)[-(1:2)]) {
  x <- matrix(draws[[name]], n)
  # coda takes draws this small for constants, so it is given them rescaled.
  scale <- if (name == "tiny") 1e10 else 1
  shrink <- gelman.diag(mcmc.list(lapply(1:4, function(chain) mcmc(scale * x[, chain]))))$psrf
  overall <- rbind(overall, data.frame(
    parameter = name, mean = mean(x), sd = sd(x), rhat = rhat(x), ess_bulk = ess_bulk(x), ess_tail = ess_tail(x), ess_mean = ess_mean(x),
    mcse = mcse_mean(x), gelman_rubin = shrink[1], gelman_rubin_upper = shrink[2]))
  for (chain in 1:4) {
    one <- mcmc(scale * x[, chain])
    heidel <- heidel.diag(one)
    raftery <- raftery.diag(one, r = 0.02)$resmatrix
    lags <- autocorr(one, c(1, 5, 10, 50))
    by_chain <- rbind(by_chain, data.frame(
      parameter = name, chain = chain, geweke_z = geweke.diag(one)$z, heidel_stationary = heidel[1], heidel_start = heidel[2], heidel_p = heidel[3],
      heidel_precise = heidel[4], heidel_halfwidth = heidel[6] / scale, raftery_burn_in = raftery[1], raftery_total = raftery[2], raftery_least = raftery[3],
      lag1 = lags[1], lag5 = lags[2], lag10 = lags[3], lag50 = lags[4]))
  }
}
save(overall, "diagnostics_expected.csv")
save(by_chain, "diagnostics_chains_expected.csv")

# Two normal models of ten values with an outlier.
y <- c(rnorm(9), 5)
chain <- rep(1:4, each = 300)
fits <- lapply(c(narrow = 0.7, wide = 1.8), function(sd) {
  means <- mean(y) + sd / sqrt(10) * sqrt(0.75) * as.vector(arima.sim(list(ar = 0.5), 1200))
  signif(sapply(setNames(y, paste0("y", 0:9)), dnorm, means, sd, log = TRUE), 6)
})
loos <- suppressWarnings(lapply(fits, function(fit) loo(fit, r_eff = relative_eff(exp(fit), chain))))
waics <- suppressWarnings(lapply(fits, waic))
totals <- points <- NULL
for (name in names(fits)) {
  save(data.frame(chain = chain, draw = 1:300, fits[[name]]), paste0("loo_", name, "_draws.csv"))
  l <- loos[[name]]$estimates
  w <- waics[[name]]$estimates
  totals <- rbind(totals, data.frame(
    model = name, elpd_loo = l[1, 1], se_elpd_loo = l[1, 2], p_loo = l[2, 1], elpd_diff = loo_compare(loos)[name, 1], se_diff = loo_compare(loos)[name, 2],
    elpd_waic = w[1, 1], se_elpd_waic = w[1, 2], p_waic = w[2, 1], waic = w[3, 1], elpd_waic_diff = loo_compare(waics)[name, 1], se_waic_diff = loo_compare(waics)[name, 2],
    mean_deviance = -2 * mean(rowSums(fits[[name]])), ncv_log_likelihood = sum(log(colMeans(exp(-fits[[name]]))))))
  points <- rbind(points, data.frame(
    model = name, observation = colnames(fits[[name]]), elpd_loo = loos[[name]]$pointwise[, 1], pareto_k = pareto_k_values(loos[[name]]), cpo = 1 / colMeans(exp(-fits[[name]]))))
}
save(totals, "loo_expected.csv")
save(points, "loo_pointwise_expected.csv")
