using System.Globalization;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>Each group's values of the covariates that some hyperdistributions name.</summary>
public sealed class Covariates
{
    private readonly Dictionary<string, Dictionary<string, double>> byGroup;

    private Covariates(IReadOnlyList<string> names, IEnumerable<string> groups) =>
        (Names, byGroup) = (names, groups.ToDictionary(label => label, _ => new Dictionary<string, double>()));

    public IReadOnlyList<string> Names { get; }

    /// <param name="groupColumn">The column that holds the groups' labels.</param>
    /// <exception cref="InputException">A group lacks a value, or a covariate does not vary.</exception>
    public static Covariates Read(
        ITableSource tables,
        string port,
        string groupColumn,
        IReadOnlyList<string> groups,
        IEnumerable<Hyperdistribution> distributions
    )
    {
        var covariates = new Covariates(
            [.. distributions.SelectMany(distribution => distribution.Covariates).Distinct()],
            groups
        );
        if (covariates.Names.Count == 0)
            return tables.Has(port)
                ? throw new InputException(
                    Place.InTable(port),
                    "no parameter names a covariate, so these are not used. List them under a parameter's 'covariates'."
                )
                : covariates;
        if (!tables.Has(port))
            throw new InputException(
                null,
                $"{Words.List(covariates.Names.Select(Words.Quote))} must come from the port '{port}'. Connect it."
            );

        var table = tables.Table(port);
        var rows = Enumerable.Range(0, table.RowCount).ToLookup(Find(groupColumn).Text);
        foreach (var name in covariates.Names)
        {
            foreach (var label in groups)
            {
                var row = rows[label].ToList() is [var only]
                    ? only
                    : throw new InputException(
                        Place.InTable(port, null, groupColumn),
                        $"{Words.Quote(label)} needs one row. Add it, or remove the repeat."
                    );
                covariates.byGroup[label][name] =
                    double.TryParse(
                        Find(name).Text(row),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out var value
                    ) && double.IsFinite(value)
                        ? value
                        : throw new InputException(
                            Place.InTable(port, row, name),
                            "this cell needs a number. Fill it in."
                        );
            }

            if (covariates.byGroup.Values.Select(values => values[name]).Distinct().Count() < 2)
                throw new InputException(
                    Place.InTable(port, null, name),
                    "every group has the same value, so its effect cannot be estimated. Leave it out."
                );
        }

        return covariates;

        Column Find(string name) =>
            table.Find(name)
            ?? throw new InputException(
                Place.InTable(port),
                $"there is no column {Words.Quote(name)}. {Words.Suggest(name, table.Columns.Select(column => column.Name))}"
            );
    }

    /// <summary>A warning for each of a new group's values that lies outside those fitted.</summary>
    public IEnumerable<Finding> Extrapolations(IReadOnlyDictionary<string, double> values, string setting) =>
        from name in Names
        let seen = byGroup.Values.Select(own => own[name]).ToList()
        where values[name] < seen.Min() || values[name] > seen.Max()
        select Finding.Warning(
            "extrapolation",
            $"{values[name]} lies outside the values fitted, {seen.Min()} to {seen.Max()}, so its effect is a guess.",
            Place.InSetting($"{setting}.{name}")
        );

    public IReadOnlyDictionary<string, double> Of(string group) => byGroup[group];
}
