using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Pipeline.Formats.Workbooks;

/// <summary>The cells of an xlsx sheet that hold an error, or a formula with no saved value. ExcelDataReader gives these as empty, which would pass for missing.</summary>
internal static class ErrorCells
{
    public const string Uncalculated = "a formula never calculated";

    private static readonly XmlReaderSettings NoEntities = new() { DtdProcessing = DtdProcessing.Prohibit };

    /// <summary>What to put in each, by row from 1 and column from 0.</summary>
    public static Dictionary<(int Row, int Column), string> Of(ZipArchive zip, string sheetName)
    {
        var link = Elements(zip, "xl/workbook.xml", "sheet")
            .First(sheet => (string?)sheet.Attribute("name") == sheetName)
            .Attributes()
            .First(attribute => attribute.Name.LocalName == "id")
            .Value;
        var target = (string)
            Elements(zip, "xl/_rels/workbook.xml.rels", "Relationship")
                .First(relation => (string?)relation.Attribute("Id") == link)
                .Attribute("Target")!;
        var found = new Dictionary<(int, int), string>();
        foreach (var cell in Elements(zip, target.StartsWith('/') ? target[1..] : $"xl/{target}", "c"))
        {
            var (value, hasFormula) = (
                cell.Element(cell.Name.Namespace + "v")?.Value,
                cell.Element(cell.Name.Namespace + "f") is not null
            );
            var text = (string?)cell.Attribute("t") switch
            {
                "e" => value ?? "#ERROR",
                not "str" when hasFormula && string.IsNullOrEmpty(value) => Uncalculated,
                _ => null,
            };
            if (
                text is not null
                && (string?)cell.Attribute("r") is { } place
                && place.AsSpan().IndexOfAnyInRange('0', '9') is var digits
            )
                found[
                    (
                        int.Parse(place[digits..], CultureInfo.InvariantCulture),
                        place[..digits].Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1) - 1
                    )
                ] = text;
        }

        return found;
    }

    private static IEnumerable<XElement> Elements(ZipArchive zip, string path, string name)
    {
        using var reader = XmlReader.Create(
            zip.Entries.First(entry =>
                    entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
                )
                .Open(),
            NoEntities
        );
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }
}
