using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests;

public sealed class ControlCharacterTests
{
    [Theory]
    [InlineData("\u001b[2J\a\t\r\n", @"\u001b[2J\u0007\u0009\u000d\u000a")]
    [InlineData("\u007f\u0080\u009b\u009f", @"\u007f\u0080\u009b\u009f")]
    [InlineData("\u202a\u202e\u2066\u2069\u200e\u200f\u061c", @"\u202a\u202e\u2066\u2069\u200e\u200f\u061c")]
    [InlineData("a\u2028b\u2029", @"a\u2028b\u2029")]
    [InlineData("Mühle\u00a0α 保单 بوليصة 👩\u200d👧", "Mühle\u00a0α 保单 بوليصة 👩\u200d👧")]
    public void Control_characters_become_codes_and_all_other_text_stays(string text, string shown)
    {
        Assert.Equal(shown, ControlCharacters.Escape(text));
        Assert.Equal(shown, Fault.Excerpt(text));
    }
}
