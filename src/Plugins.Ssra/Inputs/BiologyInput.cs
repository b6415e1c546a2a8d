using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>Gathers the values at age, and puts the weights in the landings' unit.</summary>
internal static class BiologyInput
{
    private static readonly LimitsAttribute Share = new() { AtLeast = 0, AtMost = 1 };
    private static readonly LimitsAttribute Amount = new() { AtLeast = 0 };

    public static Biology Read(SsraSettings settings, Schedules schedules, Action<Finding> report)
    {
        var biology = new Biology(
            [.. Enumerable.Range(0, schedules.Sexes).Select(sex => ReadSex(settings, schedules, sex))],
            schedules.FirstAge,
            settings.RecruitmentLag > 0
        );
        if (!(biology.UnfishedSpawnersPerRecruit > 0))
            throw new InputException(
                null,
                "no female older than the recruits has maturity and weight, so the stock cannot spawn. Correct them."
            );
        if (!biology.Classes.Any(age => age.Selectivity * age.Weight > 0))
            throw new InputException(
                null,
                "no age has both selectivity and weight, so nothing can be landed. Correct them."
            );

        if (!biology.RecruitsSpawn && biology.Classes[0].SpawningWeight > 0)
        {
            report(
                Finding.Warning(
                    "mature-recruits",
                    $"recruits come from the SSB of the year they enter, so SSB leaves them out, though some spawn at age {biology.FirstAge}. To count them, set 'recruitment_lag'."
                )
            );
        }

        if (biology.Classes.Max(age => age.Selectivity) is < 0.99 and var fullest)
            report(
                Finding.Note(
                    "selectivity-scale",
                    $"selectivity peaks at {Words.Number(fullest)}, so no age suffers the whole of F."
                )
            );
        return biology;
    }

    private static AgeClass[] ReadSex(SsraSettings settings, Schedules schedules, int sex)
    {
        var hasFecundity = settings.AtAge.Fecundity is not null || schedules.HasColumn("fecundity");
        var mortality = Read(ages => ages.NaturalMortality, "natural_mortality", new() { Above = 0, AtMost = 10 });
        var selectivity = Read(ages => ages.Selectivity, "selectivity", Share);
        var weight = Read(ages => ages.Weight, "weight", Amount);
        var maturity = sex == 0 ? Read(ages => ages.Maturity, "maturity", Share) : new double[schedules.Ages];
        var fecundity = sex == 0 && hasFecundity ? Read(ages => ages.Fecundity, "fecundity", Amount) : null;
        var toLandingsUnit = settings.WeightUnit.Kilograms() / settings.LandingsUnit.Kilograms();
        return
        [
            .. mortality.Select(
                (m, i) => new AgeClass(m, selectivity[i], weight[i] * toLandingsUnit, maturity[i], fecundity?[i])
            ),
        ];

        double[] Read(Func<AtAge, Schedule?> pick, string name, LimitsAttribute limits) =>
            sex == 1 && settings.Males is { } males && pick(males) is { } own
                ? schedules.Read(own, name, sex, $"males.{name}", limits)
                : schedules.Read(pick(settings.AtAge), name, sex, $"at_age.{name}", limits);
    }
}
