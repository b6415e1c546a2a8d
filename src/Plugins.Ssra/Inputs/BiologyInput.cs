using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>Checks the table of ages, and puts its weights in the landings' unit.</summary>
internal static class BiologyInput
{
    public static Biology Read(SsraSettings settings, ITableSource tables, Action<Finding> report)
    {
        var rows = tables.Rows<BiologyRow>(Ports.Biology);
        InputException.ThrowIfAny(Problems(rows));

        var toLandingsUnit = settings.WeightUnit.Kilograms() / settings.LandingsUnit.Kilograms();
        var biology = new Biology([.. rows.GroupBy(row => row.Sex).OrderBy(sex => sex.Key).Select(sex => sex.OrderBy(row => row.Age).Select(row =>
            new AgeClass(row.NaturalMortality, row.Selectivity, row.Weight * toLandingsUnit, row.Sex == Sex.Female ? row.Maturity ?? 0 : 0)).ToArray())]);
        if (!(biology.UnfishedSpawnersPerRecruit > 0))
            throw new InputException(At(null, "maturity"), "no female older than the recruits has maturity and weight, so the stock cannot spawn. Correct them.");

        var (index, recruits) = rows.Index().Where(row => row.Item.Sex == Sex.Female).MinBy(row => row.Item.Age);
        if (recruits.Maturity > 0)
        {
            report(Finding.Warning(
                "mature-recruits",
                $"recruits come from the SSB of the year they enter, so SSB leaves them out, though {Words.Percent(recruits.Maturity.Value)} are mature. "
                + "To count this age, add a younger one.",
                At(index, "maturity")));
        }

        if (rows.Max(row => row.Selectivity) is < 0.99 and var fullest)
            report(Finding.Note("selectivity-scale", $"selectivity peaks at {Words.Number(fullest)}, so no age suffers the whole of F.", At(null, "selectivity")));
        return biology;
    }

    private static IEnumerable<InputProblem> Problems(IReadOnlyList<BiologyRow> rows)
    {
        var sexes = rows.Index().GroupBy(row => row.Item.Sex, row => (Row: row.Index, Value: row.Item.Age)).ToList();
        foreach (var problem in sexes.SelectMany(ages =>
            Sequences.Repeats(ages, Ports.Biology, "age").Concat(Sequences.Gaps(ages, Ports.Biology, "age", "Give a row for every age."))))
        {
            yield return problem;
        }

        var spans = sexes.Select(ages => $"{ages.Min(age => age.Value)} to {ages.Max(age => age.Value)}").Distinct().ToList();
        if (spans.Count > 1)
            yield return new(At(null, "age"), $"one sex has ages {spans[0]} and the other {spans[1]}. Give both the same ages.");
        if (!rows.Any(row => row.Selectivity * row.Weight > 0))
            yield return new(At(null, "selectivity"), "no age has both selectivity and weight, so nothing can be landed. Correct them.");
        foreach (var (index, _) in rows.Index().Where(row => row.Item is { Sex: Sex.Female, Maturity: null }))
            yield return new(At(index, "maturity"), "the cell is empty, which only a male's may be. Fill it in.");
    }

    private static Place At(int? row, string column) => Place.InTable(Ports.Biology, row, column);
}
