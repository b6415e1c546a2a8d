using Pipeline.Sdk.Findings;

namespace Pipeline.Formats.Grids;

/// <summary>Collects what the readers find out about a file, besides its table.</summary>
internal sealed class Reading
{
    /// <summary>What was detected of the file's form, such as its delimiter. The manifest keeps it.</summary>
    public Dictionary<string, string> Detected { get; } = [];

    /// <summary>Whatever was left out or guessed. Their places are rows and columns of the file.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>Whether the file is a workbook that says its days count from 1904.</summary>
    public bool CountsFrom1904 { get; set; }

    /// <summary>The cells of the table whose values could not be read.</summary>
    public List<UnreadCells> Unread { get; } = [];

    /// <summary>What to say of a column, by its header, if it turns out to be the column 'date'.</summary>
    public Dictionary<string, Finding> DoubtsAsDate { get; } = [];

    public void Remark(Severity severity, string code, string message, int? row = null, string? column = null)
    {
        var place = new Place(Port: null, Setting: null, row, column);
        Findings.Add(new Finding(severity, code, message, place));
    }
}
