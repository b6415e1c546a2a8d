using Pipeline.Sdk.Hierarchies;

namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>The three parts put together, with the place of each one's parameters among them all.</summary>
internal sealed class Migration
{
    private static readonly CohortParameter Overdispersion = CohortParameter.Positive(
        "overdispersion",
        1e-3,
        1e3,
        1
    ) with
    {
        Default = new()
        {
            Family = HyperFamily.Lognormal,
            Omega = new() { LogUniform = [0.05, 100] },
            Omega2 = new() { Fixed = 0.5 },
        },
    };

    public Migration(Coast coast, CohoSettings settings)
    {
        (Coast, Settings) = (coast, settings);
        Initial = settings.Initial == InitialForm.Beta ? new BetaStart(coast) : new UniformStart(coast);
        Mortality = new EffortMortality(coast, perLength: settings.Mortality == MortalityForm.EffortDensity);
        Movement = settings.Movement == MovementForm.Beta ? new BetaMovement(coast) : new StepwiseMovement(coast);
        Parameters =
        [
            new(
                new(new("survival", "percent"), 1e-4, 100, 4) { IsLog = true, Spread = 0.3 },
                new()
                {
                    Family = HyperFamily.Beta,
                    Upper = 10,
                    Omega2 = new() { Fixed = 2.3 },
                }
            ),
            .. Initial.Parameters,
            .. Mortality.Parameters,
            .. Movement.Parameters,
            .. settings.Likelihood == Likelihood.Overdispersed ? new[] { Overdispersion } : [],
        ];
        InitialValues = 1..(1 + Initial.Parameters.Count);
        MortalityValues = InitialValues.End..(InitialValues.End.Value + Mortality.Parameters.Count);
        MovementValues = MortalityValues.End..(MortalityValues.End.Value + Movement.Parameters.Count);
        Distributions =
        [
            .. Parameters.Select(parameter =>
                settings.Parameters.GetValueOrDefault(parameter.Name)?.Over(parameter.Default) ?? parameter.Default
            ),
        ];
        Free = [.. Enumerable.Range(0, Parameters.Length).Where(i => Distributions[i].Fixed is null)];
    }

    public Coast Coast { get; }

    public CohoSettings Settings { get; }

    public IInitialDistribution Initial { get; }

    public IMortality Mortality { get; }

    public IMovement Movement { get; }

    /// <summary>Survival comes first, and any overdispersion last.</summary>
    public CohortParameter[] Parameters { get; }

    public Hyperdistribution[] Distributions { get; }

    /// <summary>The places of the parameters that are not fixed.</summary>
    public int[] Free { get; }

    public Range InitialValues { get; }

    public Range MortalityValues { get; }

    public Range MovementValues { get; }

    /// <summary>The variance of a recovery over the multinomial's, less 1.</summary>
    public double ExtraVariance(double[] values) => Settings.Likelihood == Likelihood.Overdispersed ? values[^1] : 0;

    /// <summary>All values, given the free ones.</summary>
    public double[] Complete(double[] free)
    {
        var next = 0;
        return Array.ConvertAll(Distributions, distribution => distribution.Fixed ?? free[next++]);
    }
}
