namespace Pipeline.Tests.Support;

/// <summary>Overrides that make each shipped pipeline quick, for tests that do not depend on its precision.</summary>
internal static class Examples
{
    public static string[] Quick(string pipeline) =>
        (
            pipeline switch
            {
                "sedar17" =>
                    "filter.particles=6001 filter.draws=200 posterior.particles=21 posterior.max_draws=100 posterior.draws=50 projections.simulations=20",
                "ssra-simulation" =>
                    "filter.particles=3000 filter.draws=200 filter.resampling=multinomial posterior.particles=16 posterior.max_draws=100",
                "ssra-retrospective" =>
                    "posterior.particles=50 posterior.max_draws=100 peels.particles=50 peels.max_draws=100 peeled.years=2",
                "escapement" =>
                    "posterior.warmup=60 posterior.draws=40 posterior.thin=1 posterior.max_draws=60 separate.bootstrap=100 separate.starts=2 curves.draws=10 checks.max_rhat=null checks.min_ess=null",
                "coho" =>
                    "cohorts.starts=1 cohorts.profile=false cohorts.interval=hessian hyper.chains=2 hyper.warmup=0 hyper.draws=100 posterior.chains=2 posterior.warmup=30 posterior.draws=20 "
                        + "posterior.max_draws=20 checks.max_rhat=null checks.min_ess=null plans.simulations=20",
                "region" =>
                    "posterior.chains=2 posterior.warmup=30 posterior.draws=20 posterior.thin=1 posterior.max_draws=20 checks.max_rhat=null checks.min_ess=null",
                _ => "profiles.cells=25 fits.starts=1 checks.replicates=1",
            }
        ).Split(' ');

    public static string[] Flags(IEnumerable<string> overrides) =>
        [.. overrides.SelectMany(setting => new[] { "--set", setting })];
}
