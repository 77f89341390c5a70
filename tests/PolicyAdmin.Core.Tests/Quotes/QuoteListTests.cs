using System.Text;
using CsCheck;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Quotes;
using PolicyAdmin.Core.Tests.Assumptions;

namespace PolicyAdmin.Core.Tests.Quotes;

/// <summary>An array of quotes is split without being parsed as a whole.</summary>
public sealed class QuoteListTests
{
    private static readonly string[] Pieces = ["[", "]", "{}", "[]", ",", ",", ",", "1", "null", "\"]\"", "\n", "/* , */", "// ]\n", "{\"a\":", "}"];

    private static readonly Gen<string> Piece = Gen.Int[0, Pieces.Length - 1].Select(index => Pieces[index]);

    [Fact]
    public void It_has_the_items_and_the_faults_that_the_whole_document_has() => Gen.Select(Piece.Array[0, 6], Gen.Bool).Sample(
        (pieces, isFile) =>
        {
            var json = Encoding.UTF8.GetBytes($"\n[{string.Concat(pieces)}]");
            using var whole = new JsonInput(json, isFile);
            if (whole.Root.Items(allowNulls: true) is { } items)
                Assert.Equal(items.Count, Assert.IsAssignableFrom<IReadOnlyList<object>>(Quoting.Answer(json, null, isFile)).Count);
            else
                Assert.Equal(whole.Faults, Assert.Throws<InputRefusedException>(() => Quoting.Answer(json, null, isFile)).Faults);
        },
        iter: 2000);

    [Fact]
    public void A_file_with_too_many_is_refused_with_their_number()
    {
        var json = Encoding.UTF8.GetBytes($"// quotes\n[{string.Join(",\n", Enumerable.Repeat("{}", 100_002))}]");

        var refusal = Assert.Throws<InputRefusedException>(() => Quoting.Answer(json, null, isFile: true));

        Assert.Equal("line 2: found 100002 items; expected 0 to 100000", refusal.Message);
    }

    [Fact]
    public void A_table_that_cannot_be_opened_stops_it_before_any_answer()
    {
        var json = """[{}, {"basis": {"mortality": {"kind": "table", "File": "locked.csv"}}}]"""u8.ToArray();
        var files = new FakeFiles { Mortality = _ => throw new UnauthorizedAccessException() };

        Assert.Throws<UnauthorizedAccessException>(() => Quoting.Answer(json, files, isFile: true));
    }
}
