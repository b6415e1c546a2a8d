# Simulated taxa with a mean q of 1, under spawner error and feedback, fitted with and without allowing for those.
name: depensation-state-space-study
seed: 1997

stages:
  stocks: { uses: ingest, with: { file: stocks.csv } }
  curves: { uses: depensation.model, needs: { stocks: stocks } }

  taxon:
    uses: depensation.simulator
    needs: { model: curves }
    with: { methods: [marginal], state_space: true, mean_q: 1, sd_q: 0.15 }

  # One short chain is enough for a median, and blurs the ends of an interval a little.
  study:
    uses: calibrate
    needs: { model: taxon }
    with:
      mcmc: { chains: 1, warmup: 150, draws: 200, max_treedepth: 6, pointwise_draws: 100 }
