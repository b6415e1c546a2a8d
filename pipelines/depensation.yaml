# yaml-language-server: $schema=pipeline.schema.json
# Depensation across many spawner-recruit series, as a prior for another stock (Liermann and Hilborn 1997).
# q is recruitment at a tenth of the most spawners seen, over what the standard curve gives. Below 1 is depensation.
#
# The shipped series are simulated. For your own:  pipeline run depensation.yaml --set stocks.file=my_stocks.csv
name: depensation
description: The distribution of depensation within groups of stocks.
seed: 1997
report: [taxa, paper, checks]

stages:
  # Columns: stock, taxon, year, spawners, recruits. A column 'new' marks stocks to estimate under their taxon's prior.
  stocks:
    uses: ingest
    with: { file: data/depensation-simulated/simulated_stocks.csv, source: Simulated. }

  curves:
    uses: depensation.model
    needs: { stocks: stocks }
    with:
      curve: beverton_holt   # Or ricker, where recruitment falls at high abundance.
      errors: independent    # Or ar1. Runs of good and bad years can pass for depensation.
      lag: 0                 # Recruits are listed by brood year.
      min_pairs: 15
      group_by: taxon        # Any column.

  # Each stock's best curve, and its likelihood-ratio test against the standard one. The next stage gives q's intervals.
  fits:
    uses: mle
    needs: { model: curves }
    with: { starts: 16, profile: false, interval: hessian }

  profiles:
    uses: depensation.profiles
    needs: { model: curves }

  # The answer. Each stock's z is integrated over, under a distribution that is learnt within its taxon.
  taxa:
    uses: depensation.taxa
    needs: { profiles: profiles }
    with: { method: marginal }

  # The paper's method takes each stock's best z instead, which puts q too low. 'method: beta' adds its approximation.
  paper:
    uses: depensation.taxa
    needs: { profiles: profiles }
    with: { method: exact, for_comparison: true }

  # Would these spawner levels show depensation where there is none? Does the other curve fit better?
  # And how far would a 30% error in spawners, and recruits that become later spawners, raise q?
  checks:
    uses: depensation.checks
    needs: { model: curves }
    with: { method: marginal, spawner_cv: 0.3, feedback: estimated }
