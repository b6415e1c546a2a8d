using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>
/// The input <c>biology</c>, which may give two sexes by rows of their own or by columns of their own.
/// </summary>
internal sealed class BiologyTable
{
    private readonly Table table;

    /// <summary>Each sex's rows, youngest first.</summary>
    private readonly Dictionary<Sex, List<Cell>> ages;

    public BiologyTable(ITableSource tables)
    {
        table = tables.Table(Ports.Biology);
        var rows = tables.Rows<BiologyRow>(Ports.Biology);
        var cells = rows.Select((row, i) => new Cell(i, row.Age));
        var sexes = cells.GroupBy(cell => rows[cell.Row].Sex).OrderBy(sex => sex.Key).ToList();
        InputException.ThrowIfAny(Problems(sexes));
        ages = sexes.ToDictionary(sex => sex.Key, sex => sex.OrderBy(age => age.Value).ToList());
    }

    public int FirstAge => ages[Sex.Female][0].Value;

    public int Ages => ages[Sex.Female].Count;

    public bool HasMaleRows => ages.ContainsKey(Sex.Male);

    public bool HasMaleColumn(string? name) => table.Find(NameFor(name, Sex.Male)) is not null;

    /// <summary>A sex's own column of a name, or else the one that both sexes share.</summary>
    public Column? Find(string name, Sex sex) => table.Find(NameFor(name, sex)) ?? table.Find(name);

    /// <summary>One sex's values, youngest first. Males with no rows of their own are in the females' rows.</summary>
    public double[] Read(Column column, Sex sex, ValueRange range)
    {
        var ownAges = ages.GetValueOrDefault(sex) ?? ages[Sex.Female];
        return [.. ownAges.Select(age => ReadCell(column, age.Row, range))];
    }

    /// <summary>The error for a column that <see cref="Find"/> did not find.</summary>
    /// <param name="sex">The sex that needs it, or null if the stock has only one.</param>
    /// <param name="setting">The setting that could name another column.</param>
    public InputException NoColumn(string name, Sex? sex, string setting)
    {
        var sought = sex is null ? $"'{name}'" : $"'{name}' or '{NameFor(name, sex.Value)}'";
        var present = Words.List(table.Columns.Select(column => Words.Quote(column.Name)));
        return new InputException(
            Place.InTable(Ports.Biology),
            $"there is no column {sought}, only {present}. "
                + $"Add it, or name the one that holds it with the model's '{setting}: {{ column: YOURS }}'."
        );
    }

    private static string NameFor(string? name, Sex sex) => sex == Sex.Female ? $"{name}_female" : $"{name}_male";

    private static double ReadCell(Column column, int row, ValueRange range)
    {
        var text = column.Text(row) ?? "";
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        var place = Place.InTable(Ports.Biology, row, column.Name);
        if (!isNumber || !double.IsFinite(value))
        {
            var message = $"the cell holds {Words.Quote(text)}, and needs a number {range.Limits}. Correct it.";
            throw new InputException(place, message);
        }

        if (range.Allows(value))
            return value;

        throw new InputException(place, $"{text} is out of range: it must be {range.Limits}. {range.Remedy(value)}");
    }

    private static IEnumerable<InputProblem> Problems(List<IGrouping<Sex, Cell>> sexes)
    {
        foreach (var ownAges in sexes)
        {
            foreach (var repeat in Sequences.Repeats(ownAges, Ports.Biology, "age"))
                yield return repeat;
            foreach (var gap in Sequences.Gaps(ownAges, Ports.Biology, "age", "Give a row for every age."))
                yield return gap;
        }

        if (sexes is [var females, var males] && AgeRange(females) != AgeRange(males))
        {
            yield return new InputProblem(
                Place.InTable(Ports.Biology, null, "age"),
                $"one sex has ages {AgeRange(females)} and the other {AgeRange(males)}. Give both the same ages."
            );
        }

        if (!sexes.Any(sex => sex.Key == Sex.Female))
        {
            yield return new InputProblem(
                Place.InTable(Ports.Biology),
                "there are no females, so the stock cannot spawn. Add them, or leave out the column 'sex'."
            );
        }
    }

    private static string AgeRange(IGrouping<Sex, Cell> ownAges)
    {
        var youngest = ownAges.Min(age => age.Value);
        var oldest = ownAges.Max(age => age.Value);
        return $"{youngest} to {oldest}";
    }
}
