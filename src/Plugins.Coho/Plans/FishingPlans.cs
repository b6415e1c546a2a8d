using Pipeline.Numerics.Randomness;
using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Coho.Plans;

/// <summary>A coming cohort under each plan, by the four steps of Newman (2000, section 5.6).</summary>
/// <param name="efforts">By plan, fleet, week and area.</param>
internal sealed class FishingPlans(
    CohoModel model,
    PlansSettings settings,
    OrderedDictionary<string, double[,,]> efforts
) : IPlanModel
{
    public IReadOnlyList<string> Plans { get; } = [.. efforts.Keys];

    public IReadOnlyList<string> Inputs { get; } =
    [.. model.Hyperparameters.Select(parameter => parameter.Quantity.Name)];

    public IReadOnlyList<Quantity> Outcomes { get; } =
    [
        new("escapement", "fish"),
        new("catch", "fish"),
        new("harvest_rate") { IsMain = false },
        new("survivors", "fish") { IsMain = false },
        new("at_sea", "fish") { IsMain = false },
        .. model.Migration.Coast.Fleets.Select(fleet => new Quantity($"catch[{fleet}]", "fish") { IsMain = false }),
    ];

    public double[] Simulate(int plan, double[] inputs, Seed seed)
    {
        var migration = model.Migration;
        var coast = migration.Coast;
        var values = migration.Complete(model.DrawGroup(inputs, settings.Covariates, seed.For("parameters")));
        var released = Math.Max(
            0,
            Math.Round(settings.Released * (1 + settings.ReleasedCv * seed.For("released").Open().NextNormal()))
        );
        var effort = settings.VaryEffort
            ? Perturb(efforts.GetAt(plan).Value, seed.For("effort").Open())
            : efforts.GetAt(plan).Value;
        var (survivors, caught) = CohortSimulator.Run(migration, values, released, effort, seed.For("fish").Open());

        var byFleet = new double[coast.Fleets.Length];
        var rates = values[migration.MortalityValues];
        for (var cell = 0; cell < (coast.Weeks - 1) * coast.Size; cell++)
        {
            var (week, area) = (cell / coast.Size, cell % coast.Size);
            if (caught[week, area] == 0)
                continue;

            double[] fishing =
            [
                .. byFleet.Select(
                    (_, fleet) => migration.Mortality.Fishing(rates, fleet, area, effort[fleet, week, area])
                ),
            ];
            for (var fleet = 0; fleet < byFleet.Length; fleet++)
                byFleet[fleet] += caught[week, area] * (fishing[fleet] / fishing.Sum());
        }

        var escapement = caught[coast.Weeks - 1, coast.Natal];
        var left = Enumerable.Range(0, coast.Size).Sum(area => caught[coast.Weeks - 1, area]);
        return
        [
            escapement,
            byFleet.Sum(),
            byFleet.Sum() / Math.Max(1, survivors),
            survivors,
            left - escapement,
            .. byFleet,
        ];
    }

    private static double[,,] Perturb(double[,,] planned, RandomStream random)
    {
        var effort = (double[,,])planned.Clone();
        var (weeks, areas) = (effort.GetLength(1), effort.GetLength(2));
        for (var cell = 0; cell < effort.Length; cell++)
        {
            ref var value = ref effort[cell / (weeks * areas), cell / areas % weeks, cell % areas];
            value = Counts.Poisson(value, random.NextNormal());
        }

        return effort;
    }
}
