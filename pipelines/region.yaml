# yaml-language-server: $schema=pipeline.schema.json
# Every stream and species of a region at once, each by the model of escapement.yaml. The default counts are simulated.
#
# For your own: pipeline run region.yaml --set counts.file=YOURS.csv
name: region
description: Yearly escapement for every stream and species with ten years of counts.
seed: 2001
report: [region, posterior]

# 'pipeline schedule DIR' obeys these. A plain run checks the alerts too.
schedule: { cron: "0 6 * * MON", timezone: America/Anchorage }
alerts:
  # Each group's newest year: under half the median of the ten before it, or under a fifth of the last.
  - { stage: posterior, series: escapement, below_median: 0.5, years: 10 }
  - { stage: posterior, series: escapement, below_median: 0.2, years: 1 }
  # A rule for each group that has a goal:
  # - { stage: posterior, series: escapement, goal: 8000, where: { stream: Simulated Creek, species: chum } }
  - { stage: posterior, parameter: "escapement[*]", moved_by: 0.25 }   # A revision to any year.
  - { when: gate_failed }
  - { when: answer_failed }

stages:
  # Columns: stream, species, year, date, count.
  counts:
    uses: ingest
    with:
      file: data/escapement-simulated/simulated_region.csv
      source: Simulated.   # Change this with the file.
      keep_groups: { by: [stream, species], at_least: 10, distinct: year }

  run:
    uses: escapement.model
    needs: { counts: counts }
    for_each: [stream, species]   # Later stages follow each group.
    with:
      window: [140, 290]
      phi1: 14.16   # One stream life serves all here. Real species differ: give each its own through the input 'years'.
      stream_life_confirmed: false   # True, if that life is right for all your fish, ends the warning about it.

  posterior:
    uses: mcmc
    needs: { model: run }
    with: { thin: 4, target_ess: 500, target_rhat: 1.008, max_draws: 3000 }   # A first pass. Sparse real counts often need a thin of 20.
    resources: { cpus: 1, minutes: 30 }   # For --executor slurm.

  checks:
    uses: diagnostics
    needs: { draws: posterior }

  region:
    uses: gather
    needs: { stages: [posterior, checks] }
