using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>The stock's ages and sexes, and values for them from the settings or from the table, whether it is long or wide by sex.</summary>
internal sealed class Schedules
{
    private readonly Table? table;

    /// <summary>The table's row for each sex and age.</summary>
    private readonly int[][] rows = [];

    public Schedules(SsraSettings settings, ITableSource tables)
    {
        table = tables.Has(Ports.Biology) ? tables.Table(Ports.Biology) : null;
        if (table is null == settings.Ages is null)
            throw new InputException(
                Place.InSetting("ages"),
                "the ages come from the input 'biology' or from this setting. Give one of the two."
            );

        if (table is null)
        {
            (FirstAge, Ages) = (settings.Ages![0], settings.Ages[1] - settings.Ages[0] + 1);
        }
        else
        {
            var sexes = tables
                .Rows<BiologyRow>(Ports.Biology)
                .Index()
                .GroupBy(row => row.Item.Sex, row => (Row: row.Index, Value: row.Item.Age))
                .OrderBy(sex => sex.Key)
                .ToList();
            InputException.ThrowIfAny(Problems(sexes));
            rows = [.. sexes.Select(ages => ages.OrderBy(age => age.Value).Select(age => age.Row).ToArray())];
            (FirstAge, Ages) = (sexes[0].Min(age => age.Value), rows[0].Length);
        }

        string[] wide = ["natural_mortality_male", "selectivity_male", "weight_male"];
        Schedule?[] named = [settings.AtAge.NaturalMortality, settings.AtAge.Selectivity, settings.AtAge.Weight];
        var hasMaleColumn = wide.Concat(named.Select(schedule => $"{schedule?.Column?.ToLowerInvariant()}_male"))
            .Any(name => table?.Find(name) is not null);
        Sexes = rows.Length == 2 || settings.Males is not null || hasMaleColumn ? 2 : 1;
    }

    public int FirstAge { get; }

    public int Ages { get; }

    public int Sexes { get; }

    public bool HasColumn(string name) => Find(name, 0) is not null;

    /// <summary>One sex's values, from a schedule or else from the column of the given name.</summary>
    /// <param name="setting">Where the schedule is or would be, for messages.</param>
    public double[] Read(Schedule? schedule, string name, int sex, string setting, LimitsAttribute limits)
    {
        if (schedule is null || schedule.Column is not null)
            return FromColumn(schedule?.Column?.ToLowerInvariant() ?? name, sex, setting, limits);
        if (schedule.Values is { Count: not 1 } list && list.Count != Ages)
            throw new InputException(
                Place.InSetting($"{setting}.values"),
                $"there are {list.Count} values for {Ages} ages, {FirstAge} to {FirstAge + Ages - 1}. Give one for each, or one for all."
            );

        double[] values = [.. Enumerable.Range(0, Ages).Select(i => schedule.At(FirstAge + i, i))];
        return Array.FindIndex(values, value => !limits.Allow(value)) is >= 0 and var bad
            ? throw new InputException(
                Place.InSetting(setting),
                $"this gives {Words.Number(values[bad])} at age {FirstAge + bad}, but must be {limits}. Correct it."
            )
            : values;
    }

    private static IEnumerable<InputProblem> Problems(List<IGrouping<Sex, (int Row, int Value)>> sexes)
    {
        var problems = sexes
            .SelectMany(ages =>
                Sequences
                    .Repeats(ages, Ports.Biology, "age")
                    .Concat(Sequences.Gaps(ages, Ports.Biology, "age", "Give a row for every age."))
            )
            .ToList();
        if (
            sexes.Select(ages => $"{ages.Min(age => age.Value)} to {ages.Max(age => age.Value)}").Distinct().ToList()
            is [var one, var other]
        )
            problems.Add(
                new(
                    Place.InTable(Ports.Biology, null, "age"),
                    $"one sex has ages {one} and the other {other}. Give both the same ages."
                )
            );
        if (sexes is not [{ Key: Sex.Female }, ..])
            problems.Add(
                new(
                    Place.InTable(Ports.Biology),
                    "there are no females, so the stock cannot spawn. Add them, or leave out the column 'sex'."
                )
            );
        return problems;
    }

    private Column? Find(string name, int sex) =>
        table?.Find($"{name}_{(sex == 0 ? "female" : "male")}") ?? table?.Find(name);

    private double[] FromColumn(string name, int sex, string setting, LimitsAttribute limits)
    {
        if (table is null)
            throw new InputException(
                Place.InSetting(setting),
                "with no input 'biology', this needs 'values', 'growth', or 'a50' and 'a95'. Add it."
            );

        var column = Find(name, sex)
            ?? throw new InputException(
                Place.InTable(Ports.Biology),
                $"there is no column '{name}'{(Sexes == 2 ? $" or '{name}_{(sex == 0 ? "female" : "male")}'" : "")}, only {Words.List(table.Columns.Select(known => Words.Quote(known.Name)))}. "
                    + $"Add it, or name the one that holds it with the model's '{setting}: {{ column: YOURS }}'."
            );
        return Array.ConvertAll(rows[Math.Min(sex, rows.Length - 1)], row =>
            double.TryParse(column.Text(row), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            && limits.Allow(value)
                ? value
                : throw new InputException(
                    Place.InTable(Ports.Biology, row, column.Name),
                    $"the cell holds {Words.Quote(column.Text(row) ?? "")}, and needs a number {limits}. Correct it."
                )
        );
    }
}
