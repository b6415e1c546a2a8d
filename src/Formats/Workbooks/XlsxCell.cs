using System.Globalization;
using System.Xml.Linq;
using Pipeline.Formats.Grids;

namespace Pipeline.Formats.Workbooks;

/// <summary>A cell in an xlsx sheet's XML: its type in "t", its saved value in "v", any formula in "f".</summary>
internal sealed class XlsxCell(CellAddress address, XElement element)
{
    public CellAddress Address => address;

    public string? Type { get; } = (string?)element.Attribute("t");

    /// <summary>Null if there is no element for it at all.</summary>
    public string? Saved { get; } = Child(element, "v")?.Value;

    public bool HasFormula { get; } = Child(element, "f") is not null;

    /// <summary>Whether it has more than a format.</summary>
    public bool HasContent => HasFormula || Type == "e" || element.Value.Length > 0;

    /// <summary>Such as #DIV/0!, or null if the cell holds no error.</summary>
    public string? Error => Type == "e" ? Saved ?? "#ERROR" : null;

    public double? Number =>
        Type is null or "n" && double.TryParse(Saved, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>Text that is kept in the cell, and may be in several runs of different fonts.</summary>
    public bool HasRichText => Child(element, "is") is { } inline && Child(inline, "r") is not null;

    /// <summary>The text of those runs. Phonetic guides, which lie elsewhere, are no part of it.</summary>
    public string RichText
    {
        get
        {
            var runs = Child(element, "is")!.Elements(element.Name.Namespace + "r");
            return string.Concat(runs.Select(run => Child(run, "t")?.Value));
        }
    }

    /// <summary>What kind of result its formula has. A formula that gives text may rightly give none.</summary>
    public FormulaResult Result =>
        this switch
        {
            { HasFormula: false } => FormulaResult.NoFormula,
            { Type: "e" } or { Type: "inlineStr", Saved: null } => FormulaResult.Calculated,
            { Type: "str", Saved: null } => FormulaResult.TextAbsent,
            { Type: "str", Saved: "" or "0" } => FormulaResult.Zero,
            { Saved: null or "" } => FormulaResult.Absent,
            { Number: 0 } => FormulaResult.Zero,
            _ => FormulaResult.Calculated,
        };

    private static XElement? Child(XElement parent, string name) => parent.Element(parent.Name.Namespace + name);
}

/// <summary>What was saved as a formula's result.</summary>
internal enum FormulaResult
{
    NoFormula,
    Absent,

    /// <summary>Nothing, for a formula that is said to give text. R's openxlsx writes every formula so.</summary>
    TextAbsent,

    /// <summary>0 or empty text: a true result, or what a program that cannot calculate wrote in its place.</summary>
    Zero,
    Calculated,
}
