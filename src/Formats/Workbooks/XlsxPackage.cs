using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Text;

namespace Pipeline.Formats.Workbooks;

/// <summary>
/// The XML within an xlsx file. It tells what ExcelDataReader hides or misreads: errors, formulas, the date system, and
/// which cells have more than a format.
/// </summary>
internal sealed class XlsxPackage
{
    private const string WorkbookPart = "xl/workbook.xml";

    /// <summary>A hostile file could use XML entities to exhaust the memory or to read other files.</summary>
    private static readonly XmlReaderSettings NoEntities = new() { DtdProcessing = DtdProcessing.Prohibit };

    private readonly ZipArchive zip;
    private readonly Dictionary<string, string> sheetParts = [];

    public XlsxPackage(ZipArchive zip)
    {
        this.zip = zip;
        CheckUnpackedSize();
        if (Part(WorkbookPart) is null)
        {
            throw new TableFormatException(
                "this cannot be read as an Excel workbook, because it is an ods, xlsb or other zip file. "
                    + "Save the table as xlsx or CSV."
            );
        }

        FindSheets();
        CountsFrom1904 = Elements(WorkbookPart, "workbookPr").Any(settings => IsSet(settings, "date1904"));
    }

    /// <summary>Whether day 0 is 1 January 1904, as on old Macs.</summary>
    public bool CountsFrom1904 { get; }

    /// <summary>Whether the program that saved a sheet asked for its formulas to be calculated on opening.</summary>
    public bool AsksForCalculation(string sheetName) =>
        Elements(WorkbookPart, "calcPr")
            .Concat(Elements(sheetParts.GetValueOrDefault(sheetName), "sheetCalcPr"))
            .Any(settings => IsSet(settings, "fullCalcOnLoad"));

    /// <summary>Whether any formula, on any sheet, has a result that only a calculation could have given.</summary>
    public bool HasCalculatedFormula() =>
        sheetParts.Keys.SelectMany(Cells).Any(cell => cell.Result == FormulaResult.Calculated);

    /// <summary>A sheet's cells that have content. A row or a cell that gives no place follows the last.</summary>
    public IEnumerable<XlsxCell> Cells(string sheetName)
    {
        var row = 0;
        foreach (var rowElement in Elements(sheetParts.GetValueOrDefault(sheetName), "row"))
        {
            row = (int?)rowElement.Attribute("r") ?? row + 1;
            var column = -1;
            foreach (var element in rowElement.Elements(rowElement.Name.Namespace + "c"))
            {
                var reference = (string?)element.Attribute("r");
                column = reference is null ? column + 1 : CellAddress.Parse(reference).Column;

                var cell = new XlsxCell(new CellAddress(row, column), element);
                if (cell.HasContent)
                    yield return cell;
            }
        }
    }

    /// <summary>XML writes true either way. Excel uses one, and LibreOffice the other.</summary>
    private static bool IsSet(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim() is "1" or "true";

    private void CheckUnpackedSize()
    {
        var unpackedBytes = zip.Entries.Sum(entry => (double)entry.Length);
        if (unpackedBytes > TableLimits.MostUnpackedBytes)
        {
            throw new TableFormatException(
                $"this workbook unpacks to more than {Words.Count(TableLimits.MostUnpackedBytes)} bytes. "
                    + "Save the sheet by itself, or as CSV."
            );
        }
    }

    /// <summary>The workbook gives each sheet an id, and its relationships give the path for that id.</summary>
    private void FindSheets()
    {
        var relationships = Elements("xl/_rels/workbook.xml.rels", "Relationship").ToList();
        foreach (var sheet in Elements(WorkbookPart, "sheet"))
        {
            var name = (string?)sheet.Attribute("name");
            var id = sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
            var relationship = relationships.Find(element => (string?)element.Attribute("Id") == id);
            var target = (string?)relationship?.Attribute("Target");
            if (name is not null && target is not null)
                sheetParts.TryAdd(name, target.StartsWith('/') ? target[1..] : $"xl/{target}");
        }
    }

    /// <summary>The elements of one name in a part, if it exists. They are streamed, as a sheet is long.</summary>
    private IEnumerable<XElement> Elements(string? path, string name)
    {
        var part = Part(path);
        if (part is null)
            yield break;

        using var content = part.Open();
        using var reader = XmlReader.Create(content, NoEntities);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }

    private ZipArchiveEntry? Part(string? path) =>
        zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );
}
