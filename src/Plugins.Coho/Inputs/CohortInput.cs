using Pipeline.Plugins.Coho.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

internal static class CohortInput
{
    private const int Sparse = 4;
    private const string Releases = "releases";
    private const string Effort = "effort";
    private const string Recoveries = "recoveries";

    public static Cohort[] Read(Coast coast, CohoSettings settings, ITableSource tables, Action<Finding> report)
    {
        var releases = tables.Rows<ReleaseRow>(Releases);
        var cohorts = new OrderedDictionary<string, Cohort>();
        foreach (
            var (i, row) in releases
                .Index()
                .Where(row =>
                    !cohorts.TryAdd(
                        row.Item.Cohort,
                        new(row.Item.Cohort, row.Item.Released, coast.NoEffort(), new double[coast.Weeks, coast.Size])
                    )
                )
        )
            throw new InputException(
                Place.InTable(Releases, i, "cohort"),
                $"{Words.Quote(row.Cohort)} is listed twice. Add its releases together."
            );

        ReadEffort(coast, tables, cohorts);
        ReadRecoveries(coast, settings, tables, cohorts, report);
        InputException.ThrowIfAny(
            cohorts
                .Values.Index()
                .Where(cohort => Total(cohort.Item) > cohort.Item.Released)
                .Select(cohort => new InputProblem(
                    Place.InTable(Releases, cohort.Index, "released"),
                    $"{Words.Number(Total(cohort.Item), 9)} tags were recovered from these {Words.Number(cohort.Item.Released, 9)}. Check both tables."
                ))
        );
        if (cohorts.Values.All(cohort => Total(cohort) == 0))
            throw new InputException(
                Place.InTable(Recoveries),
                "no tag was recovered, so there is nothing to fit. Check the column 'recoveries'."
            );

        InputException.ThrowIfAny(
            coast
                .Fleets.Where(
                    (_, fleet) =>
                        cohorts.Values.All(cohort =>
                            cohort
                                .Effort.Cast<double>()
                                .Skip(fleet * coast.Weeks * coast.Size)
                                .Take(coast.Weeks * coast.Size)
                                .Max() == 0
                        )
                )
                .Where(fleet => settings.Parameters.GetValueOrDefault($"q_{fleet}")?.Fixed is null)
                .Select(fleet => new InputProblem(
                    Place.InTable(Effort),
                    $"the fleet {Words.Quote(fleet)} has no effort, so its catchability cannot be estimated. Add its effort, or fix 'parameters.q_{fleet}'."
                ))
        );
        Warn(
            "no-recoveries",
            cohort => Total(cohort) == 0,
            "has no recoveries, and is left out. If they were truly sought, the other cohorts overstate survival."
        );
        Warn(
            "no-returns",
            cohort => Total(cohort) > 0 && !(cohort.Recoveries[coast.Weeks - 1, coast.Natal] > 0),
            $"has no return home, which is a recovery in {Words.Quote(coast.Areas[coast.Natal].Name)} in week {coast.Weeks}. Survival and catchability are then unreliable."
        );
        Warn(
            "sparse-for-kalman",
            cohort =>
                settings.Likelihood == Likelihood.Kalman
                && Total(cohort) > 0
                && Total(cohort) < Sparse * coast.Weeks * coast.Size,
            $"has under {Sparse} recoveries for each week and area. The normal approximation then puts survival too low, so set 'likelihood: multinomial'."
        );
        Warn(
            "last-week-effort",
            cohort =>
                Enumerable
                    .Range(0, coast.Fleets.Length * coast.Size)
                    .Any(i => cohort.Effort[i / coast.Size, coast.Weeks - 1, i % coast.Size] > 0),
            $"has effort in week {coast.Weeks}, which is not used: in the last week every fish is counted. If fishing went on, add a week for the return."
        );
        return
        [
            .. cohorts
                .Values.OrderBy(cohort => cohort.Label.Length)
                .ThenBy(cohort => cohort.Label, StringComparer.Ordinal),
        ];

        void Warn(string code, Func<Cohort, bool> applies, string message)
        {
            if (cohorts.Values.Where(applies).Select(cohort => cohort.Label).ToList() is { Count: > 0 } labels)
                report(
                    Finding.Warning(code, $"{(labels.Count > 1 ? "each of" : "cohort")} {Words.List(labels)} {message}")
                );
        }
    }

    private static double Total(Cohort cohort) => cohort.Recoveries.Cast<double>().Where(count => count > 0).Sum();

    private static Cohort? Find(OrderedDictionary<string, Cohort> cohorts, string label, int index, CellInput cells)
    {
        if (!cohorts.TryGetValue(label, out var cohort))
            cells.Refuse(
                index,
                "cohort",
                $"the releases have no cohort {Words.Quote(label)}. Add it there, or leave these rows out."
            );
        return cohort;
    }

    private static void ReadEffort(Coast coast, ITableSource tables, OrderedDictionary<string, Cohort> cohorts)
    {
        var cells = new CellInput(coast, Effort);
        var rows = tables.Rows<EffortRow>(Effort);
        foreach (var (i, row) in rows.Index())
        {
            if (Find(cohorts, row.Cohort, i, cells) is { } cohort)
                cells.AddEffort(i, row, row.Cohort, cohort.Effort);
        }

        cells.ThrowIfAny();
        var recovered = tables
            .Rows<RecoveryRow>(Recoveries)
            .Where(row => row.Recoveries > 0)
            .Select(row => row.Cohort)
            .Intersect(cohorts.Keys);
        InputException.ThrowIfAny(
            recovered
                .Except(rows.Select(row => row.Cohort))
                .Select(label => new InputProblem(
                    Place.InTable(Effort),
                    $"cohort {label} has no rows. Add its effort, or leave the cohort out."
                ))
        );
    }

    private static void ReadRecoveries(
        Coast coast,
        CohoSettings settings,
        ITableSource tables,
        OrderedDictionary<string, Cohort> cohorts,
        Action<Finding> report
    )
    {
        var cells = new CellInput(coast, Recoveries);
        var unfished = new List<int>();
        foreach (var (i, row) in tables.Rows<RecoveryRow>(Recoveries).Index())
        {
            if (
                Find(cohorts, row.Cohort, i, cells) is not { } cohort
                || cells.Locate(i, row, row.Cohort) is not { } area
            )
                continue;

            cohort.Recoveries[row.Week - 1, area] = row.Recoveries ?? double.NaN;
            if (
                row.Recoveries > 0
                && row.Week < coast.Weeks
                && Enumerable.Range(0, coast.Fleets.Length).All(fleet => cohort.Effort[fleet, row.Week - 1, area] == 0)
            )
                unfished.Add(i);
        }

        if (settings.Likelihood != Likelihood.Kalman)
            unfished.ForEach(i =>
                cells.Refuse(
                    i,
                    "recoveries",
                    "there was no effort here, so the exact likelihood rules a recovery out. Correct the effort, or empty this cell."
                )
            );
        cells.ThrowIfAny();
        if (unfished.Count > 0)
        {
            report(
                Finding.Warning(
                    "recovery-without-effort",
                    $"{Words.Count(unfished.Count, "row")}, of which this is the first, had recoveries and no effort. They inform nothing, so survival comes out too low. Check the effort.",
                    Place.InTable(Recoveries, unfished[0], "recoveries")
                )
            );
        }
    }
}
