using System.Text;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.ByYear;
using PolicyAdmin.Files.CashValues;
using PolicyAdmin.Files.Rates;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;
using PolicyAdmin.Files.Tests.Tables;

namespace PolicyAdmin.Files.Tests;

/// <summary>Damages good files at random, from fixed seeds. Each reader must give a valid result or a refusal.</summary>
public sealed class FuzzTests : FileTest
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("POLICYADMIN_FUZZ_ROUNDS"), out var rounds) ? rounds : 200;

    private static readonly string[] Scraps =
    [
        ",", ";", "\t", " ", "\n", "\r", "\"", ".", "-", "%", "0", "1", "999", "99999999999999999999999999999999", "1e999", "1e-999", "-0", "NaN", "٣", "\0", "\ufeff", "😀", "age", "Total", "lx",
        "31/02/2020", "2020-01", "Rp ", "[", "]", "{", "}", "<", "/>", "'", "\\", "\\ud800", "2147483647", "-2147483648", "Table # ,3\n",
    ];

    private static readonly byte[][] Samples =
    [
        .. new[]
        {
            "Title\n,Old,,New\nAge,qx,px,lx\n60,0.1,0.9,1000\n61,0.2,0.8,900\n62 and over,1,0,720\n",
            "x;l[x];l[x]+1;lx+2\n60;1.250;1.000;900\n61;1.000;900;450\n62;500;400;0\n",
            "attained age 0 1 2+\n60 0.1 0.2 0.4\n61 0.15 0.25 0.5\n",
            SoaTableTests.Export,
            SoaTableTests.Document(SoaTableTests.Grid("Duration", 1, (60, ["0.1", "0.2"]), (61, ["0.15", ""])) + SoaTableTests.Ultimate),
            "NO;Tanggal;Bunga\n1;19 Maret 2020;5,50 %\n2;20/02/2020;4,75 %\n3;2020-01-23;5,00 %\n",
            "year,quarter,r\n2020,4,0.05\n2021,1,0.0475\n2021,2,0.055\n",
            "Book\npolis;produk;tgl terbit;dob;jk;up (Rp);term;mode;age2;mortalityPercent\n01;WL;13/04/2020;4 Mei 1980;L;1.000.000,50;70;single;30;150%\n02;UNKNOWN;43924;1990-01-01;P;Rp 5.000;10;12;;\nTotal;;;;;5\n",
            "Tenor dalam bulan\npolis;produk;tgl mulai;tgl akhir;usia;up;masa bayar;;tenor;em;status;tgl keluar\n;;;;(tahun);(Rp);tahun;bulan;;;;\n"
            + "1;end;15/03/2020;15/03/2022;30;1.000.000;1;0;24;+50%;lapse;20/04/2021\n2;WL;2020-02-29;9999-12-31;40;5;TO_65;;;0;matured;NA\n",
            "polis;produk;tgl mulai;tgl akhir;dob;up;tenor;lama bayar\n1;TERM;15/03/2020;14/03/2022;1980-01-01;5;24;12\n2;TERM;15/03/2020;;1980-01-01;5;to age 65;PAY_10\n",
            """[{"type": "PolicyIssued", "productCode": "TERM", "sumAssured": "10.5", "insureds": [{"age": 4}]},{"productCode": "UNKNOWN"}]""",
            "{\"type\": \"PolicyIssued\", \"productCode\": \"TERM\", \"sumAssured\": 1e3}\n{\"productCode\": \"UNKNOWN\"}\n",
            "Scale\nage,2020,2021+\n60,0.02,-0.01\n61,0.03,0.04\n",
            "year;age;rate\n2020;60;2%\n2020;61;3%\n2021;60;1,5%\n2021;61;0\n",
            "Nilai tunai\nusia;jk;masa asuransi;masa bayar;1;2;Tahun 3\n30;L;3;1;0;450,5;1.000\n;P;2;;480;1.000;\n",
        }.Select(Encoding.UTF8.GetBytes),
        Gzipped("age,qx\n60,0.1\n61,1\n"u8.ToArray()),
        Encode("age\tqx\n60\t0.1\n61\t1\n", "utf-16+bom"),
        Workbook.Of(["policy", "product", "issue date", "age", "sum assured"], [Workbook.FiveDigits(1), "TERM", new DateOnly(2020, 1, 1), 40, Workbook.Percent(0.5)], [2, "TERM", null, 41, Workbook.Error]),
        "Kurva\nTenor;Spot (%)\n6M;4,5\n1;5\n2,5;5,5\n10 tahun;6,125\n"u8.ToArray(),
        "year,lapse\n0,0.2\n1-4,0.1\n5,0.05\n6+,0.02\n"u8.ToArray(),
    ];

    public static TheoryData<int> Seeds() => [.. Enumerable.Range(0, Samples.Length)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_damage_makes_a_reader_crash_or_hang(int seed)
    {
        var random = new Random(seed);
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = Damage(Samples[seed], random);
            var path = Write(bytes, "damaged");
            var failure = await Record.ExceptionAsync(() => Task.Run(() => ReadEveryWayAsync(path)).WaitAsync(TimeSpan.FromMinutes(2)));
            Assert.True(failure is null, $"Round {round}:\n{Encoding.UTF8.GetString(bytes)}\n{failure}");
        }
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        for (var changes = random.Next(1, 5); changes > 0; changes--)
        {
            var start = random.Next(bytes.Length + 1);
            var end = Math.Min(bytes.Length, start + random.Next(random.Next(8) == 0 ? 80 : 4));
            byte[] middle = random.Next(6) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => [.. bytes[start..end], .. bytes[start..end]],
                3 => [.. bytes[start..end].Select(_ => (byte)random.Next('0', ':'))],
                _ => Encoding.UTF8.GetBytes(Scraps[random.Next(Scraps.Length)]),
            };
            bytes = [.. bytes[..start], .. middle, .. bytes[end..]];
        }

        return bytes;
    }

    private static async Task ReadEveryWayAsync(string path)
    {
        Func<Task>[] readers =
        [
            () => Task.Run(() => AssertValid(MortalityFiles.Read(new TableFile(path)).Rates)),
            () => Task.Run(() => AssertValid(MortalityFiles.Read(new TableFile(path, SelectBy: SelectBy.AttainedAge, Values: TableValues.L)).Rates)),
            () => Task.Run(() => Assert.All(ScaleFiles.Read(new ScaleFile(path)).Rates.Rows.SelectMany(row => row), rate => Assert.InRange(rate, -0.2, 0.2))),
            () => Task.Run(() => Assert.NotEmpty(CashValueFiles.Read(path).Rows)),
            () => Task.Run(() => Assert.All(RateFiles.Read(new RateFile(path)).Rates, rate => Assert.InRange(rate, -10, 10))),
            () => Task.Run(() => Assert.All(CurveFiles.Read(new YearlyRateFile(path)).Rates, rate => Assert.InRange(rate, -1, 1))),
            () => Task.Run(() => Assert.All(LapseFiles.Read(new YearlyRateFile(path)).Rates, rate => Assert.InRange(rate, 0, 1))),
            async () =>
            {
                var imported = await Imported.FromAsync(new ImportOptions(path), $"{path}.refused");
                Assert.Equal(imported.Plan.Records, imported.Report.Accepted.Count + imported.Report.Refused.Count);
            },
        ];
        foreach (var read in readers)
        {
            try
            {
                await read();
            }
            catch (InputRefusedException refusal)
            {
                Assert.NotEmpty(refusal.Message);
            }
        }
    }

    private static void AssertValid(TableRates rates)
    {
        Assert.NotEmpty(rates.Q);
        Assert.All(rates.Q.Concat(rates.Select?.Q.SelectMany(row => row).OfType<double>() ?? []), q => Assert.InRange(q, 0, 1));
    }
}
