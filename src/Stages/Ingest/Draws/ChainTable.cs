using System.Globalization;
using Pipeline.Formats;
using Pipeline.Formats.Grids;
using Pipeline.Formats.Samplers;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Draws;

/// <summary>Puts chains one below another, after the columns <c>chain</c> and <c>draw</c> that number them.</summary>
internal static class ChainTable
{
    private const string ChainName = "chain";
    private const string DrawName = "draw";

    /// <param name="chains">At least one, and all with the same names.</param>
    public static FileTable Of(List<Chain> chains, IngestSettings settings)
    {
        var names = chains[0].Names;
        var draws = chains.SelectMany(chain => chain.Draws).ToList();
        RefuseRepeatedNames(names);
        TableLimits.CheckSize(draws.Count, names.Count);

        var columns = new List<Column>();
        var userNumbersChain =
            chains.Count == 1 && settings.Add.Keys.Select(TableTidying.PlainName).Contains(ChainName);
        if (!userNumbersChain)
            columns.Add(ChainColumn(chains));
        columns.Add(Column.OfIntegers(DrawName, draws.Select(draw => (long?)draw.Number)));

        var missingCodes = MissingCodes(settings.Missing);
        foreach (var (index, name) in names.Index())
        {
            var values = draws.Select(draw => draw.Values[index]);
            columns.Add(
                Column.OfNumbers(name, values.Select(value => missingCodes.Contains(value) ? double.NaN : value))
            );
        }

        return new FileTable(new Table(columns), FileRows(chains)) { KeepsCase = true };
    }

    private static void RefuseRepeatedNames(IReadOnlyList<string> names)
    {
        HashSet<string> taken = [ChainName, DrawName];
        foreach (var name in names)
        {
            if (!taken.Add(name))
            {
                throw new TableFormatException(
                    $"the table of draws would have two columns named {Words.Quote(name)}. Rename one in the file."
                );
            }
        }
    }

    /// <summary>Chains keep their own numbers if these all differ. CmdStan gives each the same unless told.</summary>
    private static Column ChainColumn(List<Chain> chains)
    {
        var numbers = chains.Select(chain => chain.Id).OfType<int>().Distinct().ToList();
        if (numbers.Count < chains.Count)
            numbers = [.. Enumerable.Range(1, chains.Count)];

        var cells = chains.SelectMany((chain, i) => Enumerable.Repeat<long?>(numbers[i], chain.Draws.Count));
        return Column.OfIntegers(ChainName, cells);
    }

    private static HashSet<double> MissingCodes(IReadOnlyList<string> missing)
    {
        var codes = new HashSet<double>();
        foreach (var text in missing)
        {
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var code))
                codes.Add(code);
        }

        return codes;
    }

    /// <summary>Only the first chain can be in the stage's own file.</summary>
    private static List<int> FileRows(List<Chain> chains)
    {
        var first = chains[0].Draws.Select(draw => draw.FileRow ?? Appending.NotInFile);
        var others = chains.Skip(1).SelectMany(chain => chain.Draws).Select(_ => Appending.NotInFile);
        return [.. first, .. others];
    }
}
