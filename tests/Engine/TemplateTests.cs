using System.Xml.Linq;
using CsCheck;
using Pipeline.Engine.Reporting.Templating;

namespace Pipeline.Tests.Engine;

public class TemplateTests
{
    [Fact]
    public void A_value_is_encoded_unless_it_is_Html()
    {
        var fields = new Fields
        {
            ["text"] = "<b>\"R&D's\"</b>",
            ["markup"] = Html.Trusted("<b>bold</b>"),
            ["number"] = -1234567L,
            ["nothing"] = null,
        };

        Assert.Equal(
            "&lt;b&gt;&quot;R&amp;D&#39;s&quot;&lt;/b&gt;|<b>bold</b>|-1234567|",
            Render("{{text}}|{{markup}}|{{ number }}|{{nothing}}", fields)
        );
    }

    [Fact]
    public void A_value_is_never_read_as_a_template_even_inside_another()
    {
        var inner = Template.Parse("inner", "<p>{{name}}</p>").Render(new Fields { ["name"] = "{{secret}}{{/if}}" });

        Assert.Equal(
            "<p>{{secret}}{{/if}}</p>",
            Render("{{inner}}", new Fields { ["inner"] = inner, ["secret"] = "shown" })
        );
    }

    [Fact]
    public void A_condition_fails_only_for_false_null_an_empty_list_and_empty_Html()
    {
        object[] failing = [false, null, new List<string>(), Html.None, Html.Trusted("\n")];
        object[] holding = [true, "", "text", new List<string> { null }, Html.Trusted("<br>")];

        Assert.All(failing, value => Assert.Equal("no", Choose(value)));
        Assert.All(holding, value => Assert.Equal("yes", Choose(value)));

        static string Choose(object value) => Render("{{#if x}}yes{{else}}no{{/if}}", new Fields { ["x"] = value });
    }

    [Fact]
    public void A_list_repeats_its_body_which_sees_the_items_names_before_those_around_it()
    {
        var pink = new Fields { ["name"] = "pink", ["years"] = new[] { "2023", "2024" } };
        var chum = new Fields { ["name"] = "chum", ["years"] = Array.Empty<string>() };
        var fields = new Fields
        {
            ["name"] = "region",
            ["stream"] = "Red",
            ["species"] = new[] { pink, chum },
        };

        Assert.Equal(
            "[Red pink 2023 2024][Red chum] region",
            Render("{{#each species}}[{{stream}} {{name}}{{#each years}} {{this}}{{/each}}]{{/each}} {{name}}", fields)
        );
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void Indentation_comments_and_lines_of_one_section_tag_leave_nothing(string lineBreak)
    {
        const string Source = """
            {{! A comment. }}
            <ul>
              {{#each items}}
                {{#if this}}
                  <li>{{this}}</li>

                {{else}}
                  {{rule}}
                {{/if}}
              {{/each}}
            </ul>

            """;
        var fields = new Fields { ["items"] = new[] { "a", null }, ["rule"] = Html.Trusted("<hr>") };

        Assert.Equal("<ul>\n<li>a</li>\n<hr>\n</ul>", Render(Source.ReplaceLineEndings(lineBreak), fields));
    }

    [Theory]
    [InlineData("<p>\n{{nmae}}", "line 2: 'nmae' names no field")]
    [InlineData("{{#if nmae}}{{/if}}", "'#if nmae' names no field")]
    [InlineData("{{#each list}}{{nmae}}{{/each}}", "'nmae' names no field")]
    [InlineData("{{list}}", "'list' needs text, a whole number or Html")]
    [InlineData("{{fraction}}", "'fraction' needs text, a whole number or Html")]
    [InlineData("{{#if fraction}}{{/if}}", "needs a bool, text, Html or a list")]
    [InlineData("{{#each name}}{{/each}}", "'#each name' needs a list")]
    [InlineData("{{{name}}}", "'{name' is not a name")]
    [InlineData("{{}}", "'' is not a name")]
    [InlineData("{{name\n}}", "line 1: '{{name' does not end on its line")]
    [InlineData("{{#list}}{{/list}}", "must be '#if NAME' or '#each NAME'")]
    [InlineData("\n\n{{#if name}}\n<p>", "line 3: '#if name' is never closed")]
    [InlineData("{{#if name}}{{/each}}", "'/each' does not close")]
    [InlineData("{{/if}}", "'/if' does not close")]
    [InlineData("{{#each list}}{{else}}{{/each}}", "'else' belongs once inside an '#if'")]
    [InlineData("{{#if name}}{{else}}{{else}}{{/if}}", "'else' belongs once inside an '#if'")]
    public void A_mistake_is_an_error_that_gives_its_place(string source, string expected)
    {
        var fields = new Fields
        {
            ["name"] = "text",
            ["list"] = new[] { "a" },
            ["fraction"] = 0.5,
        };

        var fault = Assert.Throws<TemplateException>(() => Render(source, fields));
        Assert.StartsWith("test.html, line ", fault.Message);
        Assert.Contains(expected, fault.Message);
    }

    [Fact]
    public void Every_template_file_is_embedded_and_well_formed()
    {
        var files = Directory.GetFiles(Repository.File("src/Engine/Reporting/Templates"), "*.html");

        Assert.NotEmpty(files);
        Assert.All(files, file => Template.Load(Path.GetFileName(file)));
    }

    /// <summary>An XML parser, which forgives nothing, is the judge of what is markup and what is text.</summary>
    [Fact]
    public void Any_users_text_stays_text()
    {
        var item = Template.Parse("item", """<li title="{{text}}" lang='{{text}}'>{{text}}</li>""");
        var list = Template.Parse("list", "<ul>{{item}}{{#each texts}}<li>{{this}}</li>{{/each}}</ul>");
        var markup = Property.OneOf("<", ">", "&", "\"", "'", "</li>", "<script>", "<!--", "]]>", "&amp;", "\n", "\0");
        var tags = Property.OneOf("{{", "}}", "{{text}}", "{{item}}", "{{#each texts}}", "{{/each}}", "{{! ");
        var anyCharacter = Gen.Char[char.MinValue, char.MaxValue].Select(letter => letter.ToString());
        var texts = Gen.OneOf(markup, tags, anyCharacter, Gen.String).Array[0, 8].Select(parts => string.Concat(parts));

        texts.Holds(text =>
        {
            var rendered = item.Render(new Fields { ["text"] = text });
            var page = list.Render(new Fields { ["item"] = rendered, ["texts"] = new[] { text } });
            var root = XElement.Parse(page.Text, LoadOptions.PreserveWhitespace);

            var expected = Printable(text);
            Assert.Equal(["li", "li"], root.Descendants().Select(element => element.Name.LocalName));
            Assert.Equal([expected, expected], root.Elements().Select(element => element.Value));
            Assert.Equal([expected, expected], root.Elements().Attributes().Select(attribute => attribute.Value));
        });
    }

    /// <summary>A character that a page cannot show becomes a space, and half of a surrogate pair U+FFFD.</summary>
    private static string Printable(string text)
    {
        var whole = string.Concat(text.EnumerateRunes());
        return string.Concat(whole.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter));
    }

    private static string Render(string source, Fields fields) =>
        Template.Parse("test.html", source).Render(fields).Text;
}
