using Pipeline.Plugins.Ssra.Dynamics;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Ssra.Inputs;

/// <summary>The prior of q, from the settings or from a table of its density.</summary>
internal static class DepensationInput
{
    private const string Port = Ports.Depensation;

    public static DepensationPrior? Read(SsraSettings settings, ITableSource tables)
    {
        if (!tables.Has(Port))
        {
            return settings.Taxon is not null
                    ? throw new InputException(
                        Place.InSetting("taxon"),
                        "there is no input 'depensation' to take it from. Connect one, or remove this."
                    )
                : settings.Priors.Q is { } prior ? new DepensationPrior(prior.Cdf, prior.Quantile, prior.Fixed)
                : null;
        }

        if (settings.Priors.Q is not null)
            throw new InputException(
                Place.InSetting("priors.q"),
                "the input 'depensation' also gives this prior. Keep one."
            );

        var rows = Chosen(settings, tables.Rows<DensityRow>(Port));
        var width = 2 * rows[0].Q;
        if (rows.Any(row => row.Curve is not (null or "beverton_holt")))
            throw new InputException(
                Place.InTable(Port, null, "curve"),
                "this is not the q of a Beverton-Holt curve, which the stock's recruitment is. Make the prior with that curve."
            );
        if (
            rows.Where((row, cell) => Math.Abs(row.Q - (cell + 0.5) * width) > 0.01 * width).Any()
            || !rows.Any(row => row.Density > 0)
        )
            throw new InputException(
                Place.InTable(Port, null, "q"),
                "these are not the midpoints of equal cells that start at 0, with some density. Give the table 'prior' of 'depensation.taxa'."
            );

        var total = rows.Sum(row => row.Density);
        var below = new double[rows.Count + 1];
        for (var cell = 0; cell < rows.Count; cell++)
            below[cell + 1] = below[cell] + rows[cell].Density / total;
        return new DepensationPrior(Cdf, Quantile);

        double Cdf(double q) =>
            (int)Math.Min(rows.Count - 1, q / width) is var cell
                ? Math.Min(1, below[cell] + (q / width - cell) * (below[cell + 1] - below[cell]))
                : 1;

        double Quantile(double p)
        {
            var cell = Math.Clamp(Array.FindLastIndex(below, share => share < p), 0, rows.Count - 1);
            return width
                * (cell + (below[cell + 1] > below[cell] ? (p - below[cell]) / (below[cell + 1] - below[cell]) : 1));
        }
    }

    private static List<DensityRow> Chosen(SsraSettings settings, IReadOnlyList<DensityRow> all)
    {
        var taxa = all.Select(row => row.Taxon).OfType<string>().Distinct().ToList();
        List<DensityRow> rows =
        [
            .. all.Where(row => settings.Taxon is null ? taxa.Count < 2 : row.Taxon == settings.Taxon)
                .OrderBy(row => row.Q),
        ];
        return rows.Count > 0
            ? rows
            : throw new InputException(
                Place.InSetting("taxon"),
                $"name one of the taxa in the input 'depensation'. {Words.Suggest(settings.Taxon ?? "", taxa)}"
            );
    }
}
