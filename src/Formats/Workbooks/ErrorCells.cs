using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Pipeline.Formats.Workbooks;

/// <summary>A cell's place in a sheet.</summary>
/// <param name="Row">From 1.</param>
/// <param name="Column">From 0.</param>
internal readonly record struct CellAddress(int Row, int Column)
{
    private const int Letters = 26;

    /// <summary>
    /// Reads a reference such as "AB12", whose letters count the columns: A to Z, then AA, and so on.
    /// </summary>
    public static CellAddress Parse(string reference)
    {
        var firstDigit = reference.AsSpan().IndexOfAnyInRange('0', '9');
        var row = int.Parse(reference[firstDigit..], CultureInfo.InvariantCulture);
        var columnFromOne = 0;
        foreach (var letter in reference[..firstDigit])
            columnFromOne = Letters * columnFromOne + (letter - 'A' + 1);
        return new CellAddress(row, columnFromOne - 1);
    }
}

/// <summary>
/// Finds the cells of an xlsx sheet that hold an error, or a formula with no saved value. ExcelDataReader gives these
/// as empty, and they would then pass for missing values. So they are looked for in the sheet's own XML.
/// </summary>
internal static class ErrorCells
{
    /// <summary>The text that stands in for a formula with no saved value.</summary>
    public const string Uncalculated = "a formula never calculated";

    /// <summary>A hostile file could use XML entities to exhaust the memory or to read other files.</summary>
    private static readonly XmlReaderSettings NoEntities = new() { DtdProcessing = DtdProcessing.Prohibit };

    /// <summary>The text to put in each such cell.</summary>
    public static Dictionary<CellAddress, string> Find(ZipArchive workbook, string sheetName)
    {
        var errors = new Dictionary<CellAddress, string>();
        foreach (var cell in Elements(workbook, SheetPath(workbook, sheetName), "c"))
        {
            var error = ErrorIn(cell);
            var reference = (string?)cell.Attribute("r");
            if (error is not null && reference is not null)
                errors[CellAddress.Parse(reference)] = error;
        }

        return errors;
    }

    /// <summary>
    /// The workbook gives each sheet an id, and its list of relationships gives the path for that id.
    /// </summary>
    private static string SheetPath(ZipArchive workbook, string sheetName)
    {
        var sheets = Elements(workbook, "xl/workbook.xml", "sheet");
        var sheet = sheets.First(element => (string?)element.Attribute("name") == sheetName);
        var id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;

        var relationships = Elements(workbook, "xl/_rels/workbook.xml.rels", "Relationship");
        var relationship = relationships.First(element => (string?)element.Attribute("Id") == id);
        var target = relationship.Attribute("Target")!.Value;
        return target.StartsWith('/') ? target[1..] : $"xl/{target}";
    }

    /// <summary>A cell's XML has its type in "t", its saved value in "v" and any formula in "f".</summary>
    private static string? ErrorIn(XElement cell)
    {
        var type = (string?)cell.Attribute("t");
        var value = cell.Element(cell.Name.Namespace + "v")?.Value;
        var isError = type == "e";
        if (isError)
            return value ?? "#ERROR";

        // A formula that gives text may rightly give none.
        var givesText = type == "str";
        var hasFormula = cell.Element(cell.Name.Namespace + "f") is not null;
        return hasFormula && !givesText && string.IsNullOrEmpty(value) ? Uncalculated : null;
    }

    /// <summary>
    /// The elements of one name in one part of the workbook. They are streamed, as a sheet may be huge.
    /// </summary>
    private static IEnumerable<XElement> Elements(ZipArchive workbook, string path, string name)
    {
        var part = workbook.Entries.First(entry => HasPath(entry, path));
        using var reader = XmlReader.Create(part.Open(), NoEntities);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }

    private static bool HasPath(ZipArchiveEntry entry, string path) =>
        entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase);
}
