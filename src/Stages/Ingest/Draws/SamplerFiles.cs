using Pipeline.Formats;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Formats.Samplers;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages.Ingest.Draws;

/// <summary>Reads <c>file</c> and <c>chain_files</c> as one table of draws, if CmdStan or JAGS wrote them.</summary>
internal sealed class SamplerFiles(IngestSettings settings, Reading reading)
{
    private const string ChainFilesSetting = "chain_files";

    /// <summary>A small table such as "age 1 2" and "cod 3 4" has the form of an index only by chance.</summary>
    private const int FewestDrawsOfSureIndex = 10;

    private readonly IReadOnlyList<InputFile> chainFiles = settings.ChainFiles ?? [];

    private bool DescribesLayout =>
        settings.SkipRows is not null
        || settings.DropRows is not null
        || settings.Columns is not null
        || settings.Range is not null;

    /// <summary>Null if the file is an ordinary table, or the user has said how to read it as one.</summary>
    /// <param name="text">The content of <c>file</c>.</param>
    public FileTable? Read(string text)
    {
        if (DescribesLayout)
            return null;
        if (StanCsv.Recognises(text))
            return ReadStan(text);

        var index = CodaIndex.Read(text);
        if (index is null)
            return null;
        return chainFiles.Count > 0 || index[0].Length >= FewestDrawsOfSureIndex ? ReadCoda(index) : null;
    }

    /// <summary>With <c>chain_files</c> set, <c>file</c> must be a sampler's too.</summary>
    public FileTable ReadWithChainFiles()
    {
        var text = TextDecoding.Decode(settings.Data.Content)?.Text;
        var table = text is null ? null : Read(text);
        if (table is not null)
            return table;

        var message = DescribesLayout
            ? "a sampler's files are read as they are. Remove 'range', 'skip_rows', 'drop_rows' and 'columns'."
            : "'file' is neither a CODA index, such as CODAindex.txt, nor a chain with CmdStan's comments. "
                + "Name one of those there, or put ordinary tables together with the input 'append'.";
        throw new InputException(Place.InSetting(ChainFilesSetting), message);
    }

    private FileTable ReadStan(string text)
    {
        reading.Detected["format"] = "cmdstan";
        var first = StanCsv.Read(text, reading);
        var others = ReadChainFiles((otherText, remarks) => ReadOtherStanChain(otherText, first, remarks));
        return ChainTable.Of([first, .. others], settings);
    }

    private static Chain ReadOtherStanChain(string text, Chain first, Reading remarks)
    {
        if (!StanCsv.Recognises(text))
            throw new TableFormatException(
                "this is not a chain with CmdStan's comments, as 'file' is. List only those."
            );

        var chain = StanCsv.Read(text, remarks);
        if (chain.Names.SequenceEqual(first.Names))
            return chain;

        var unshared = chain.Names.Except(first.Names).Concat(first.Names.Except(chain.Names)).ToList();
        var difference = unshared.Count > 0 ? Words.List(unshared.Select(Words.Quote)) : "their order";
        throw new TableFormatException(
            $"its columns differ from the first chain's, in {difference}. List only the chains of one fit."
        );
    }

    private FileTable ReadCoda(List<CodaEntry> index)
    {
        if (chainFiles.Count == 0)
        {
            throw new TableFormatException(
                "this is a CODA index, whose draws are in other files. "
                    + "List them, as in 'chain_files: [CODAchain1.txt, CODAchain2.txt]'."
            );
        }

        reading.Detected["format"] = "coda";
        var chains = ReadChainFiles((text, remarks) => CodaChain.Read(text, index, remarks));
        return ChainTable.Of(chains, settings);
    }

    private List<Chain> ReadChainFiles(Func<string, Reading, Chain> read) =>
        [.. chainFiles.Select((file, i) => ReadChainFile(file, $"{ChainFilesSetting}.{i + 1}", read))];

    /// <summary>Whatever is said of the file is placed in it, by way of its setting.</summary>
    private Chain ReadChainFile(InputFile file, string setting, Func<string, Reading, Chain> read)
    {
        var decoded = TextDecoding.Decode(file.Content);
        if (decoded is null)
            throw new InputException(
                Place.InFile(setting),
                "this is not text. List the files as the sampler wrote them."
            );

        try
        {
            var remarks = new Reading();
            var chain = read(decoded.Text, remarks);
            foreach (var finding in remarks.Findings)
                reading.Findings.Add(finding with { Place = finding.Place! with { Setting = setting } });
            return chain;
        }
        catch (TableFormatException fault)
        {
            throw new InputException(Place.InFile(setting, fault.Row, fault.Column), fault.Message);
        }
    }
}
