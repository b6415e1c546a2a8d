using CsCheck;
using Pipeline.Engine.Yaml;

namespace Pipeline.Tests.Engine;

public class PastedYamlTests
{
    /// <summary>Each _ is a space of the layout, ~ is nothing, = is a list's dash, and angles are quotes.</summary>
    private const string Template = """
        ~name:_<Bear Creek>_#_a comment
        stages:_
        __counts~:_{_uses:_ing~est,_with:_{_file:_<data/a b.csv>,_missing:_[<?>,_-9]_}_}
        __auc:
        ____needs:
        ______=_counts_
        """;

    private const string Meaning =
        "{name=Bear Creek stages={counts={uses=ingest with={file=data/a b.csv missing=[? -9]}} auc={needs=[counts]}}}";

    [Fact]
    public void What_a_word_processor_does_to_a_pipeline_changes_nothing()
    {
        var spaces = Gen.Char[" \u00A0\u202F\u2003\u3000"].Array[Template.Length];
        var nothings = Property.OneOf("", "\u200B", "\uFEFF", "\u00AD", "\u202A");
        var quotes = Property.OneOf("''", "“”", "‘’", "„“");
        Gen.Select(spaces, nothings, quotes, Gen.Char["-–•"], Property.OneOf("\n", "\r\n"))
            .Holds(
                sample =>
                {
                    var (space, nothing, quote, dash, end) = sample;
                    var pasted = string.Concat(Template.Select((symbol, at) => symbol == '_' ? space[at] : symbol))
                        .Replace("~", nothing, StringComparison.Ordinal)
                        .Replace('<', quote[0])
                        .Replace('>', quote[1])
                        .Replace('=', dash)
                        .ReplaceLineEndings(end);

                    Assert.Equal(Meaning, Read(pasted));
                },
                cases: 200
            );
    }

    [Theory]
    [InlineData("file: Bear\u00A0Creek.csv", "{file=Bear\u00A0Creek.csv}")]
    [InlineData("source: 'a,\u00A0b: “c”'", "{source=a,\u00A0b: “c”}")]
    [InlineData("source: DFO:\u00A0surveys", "{source=DFO:\u00A0surveys}")]
    [InlineData("source: Smith, “Counts”, 2019", "{source=Smith, “Counts”, 2019}")]
    [InlineData("source: “Counts” by O’Neil", "{source=“Counts” by O’Neil}")]
    [InlineData("file: “C:\\new\\O’Neil's.csv”", "{file=C:\\new\\O’Neil's.csv}")]
    public void The_words_of_a_value_stay_as_they_are(string text, string expected) =>
        Assert.Equal(expected, Read(text));

    private static string Read(string text) =>
        Flat(YamlReader.Read(text, new YamlSource("p.yaml", "."), (_, problem) => Assert.Fail(problem)));

    private static string Flat(YamlNode node) =>
        node switch
        {
            YamlMap map => $"{{{string.Join(' ', map.Entries.Select(entry => $"{entry.Name}={Flat(entry.Value)}"))}}}",
            YamlList list => $"[{string.Join(' ', list.Items.Select(Flat))}]",
            _ => ((YamlScalar)node).Text,
        };
}
