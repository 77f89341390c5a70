namespace PolicyAdmin.Core.Policies;

/// <summary>
/// The names that people give a field of a policy, in lower case with letters and digits only.
/// An import finds its columns by them, and intake knows by them what an unknown field may have meant.
/// </summary>
public sealed class FieldHeadings
{
    private static readonly FieldHeadings None = new("", "");

    private static readonly Dictionary<string, FieldHeadings> ByField = new()
    {
        ["policyNumber"] = new(
            "policyno policynum policynbr policyid polno polnum polid contractnumber contractno nopolis "
            + "nomorpolis nomerpolis",
            "policy polis contract id"),
        ["productCode"] = new(
            "productid plancode kodeproduk",
            "product plan produk"),
        ["issueDate"] = new(
            "dateofissue dateissued policyissuedate tanggalterbit tglterbit tanggalpenerbitan tanggalterbitpolis",
            "issued startdate policystartdate policydate effectivedate commencementdate inceptiondate entrydate "
            + "tanggalmulai tglmulai tanggalpolis tglpolis tanggalberlaku mulaiasuransi tanggalmulaiasuransi"),
        ["sumAssured"] = new(
            "suminsured faceamount facevalue amountinsured insuredamount uangpertanggungan jumlahpertanggungan "
            + "jumlahuangpertanggungan",
            "face deathbenefit benefitamount coverageamount sa up jup pertanggungan"),
        ["termYears"] = new(
            "policyterm policytermyears benefitterm coverageterm masaasuransi masapertanggungan",
            "term jangkawaktu tenor"),
        ["premiumYears"] = new(
            "premiumterm premterm paymentterm payterm paymentyears premiumperiod paymentperiod premiumpaymentterm "
            + "premiumpayingterm premiumpaymentperiod masabayar masabayarpremi masapembayaran masapembayaranpremi "
            + "masapremi",
            "ppt mpp"),
        ["paymentsPerYear"] = new(
            "paymentfreq paymentfrequency premfreq premiumfreq premiumfrequency frekuensibayar "
            + "frekuensipembayaran frekuensipremi",
            "frequency freq frekuensi paymentmode premiummode mode carabayar"),
        ["currency"] = new(
            "currencycode ccy matauang",
            "valuta"),
        ["chargedAnnualPremium"] = new(
            "annualpremium annualisedpremium annualizedpremium yearlypremium premitahunan premipertahun",
            ""),
        ["birthDate"] = new(
            "dateofbirth dob tanggallahir tgllahir",
            "born birthday"),
        ["age"] = new(
            "issueage ageatissue entryage ageatentry usiamasuk umurmasuk",
            "age usia umur"),
        ["sex"] = new(
            "gender jeniskelamin",
            "jk kelamin lp"),
        ["riskClass"] = new(
            "underwritingclass kelasrisiko",
            "smoker smoking smokerstatus smokingstatus perokok merokok"),
        ["mortalityPercent"] = new(
            "mortalitypct persenmortalita",
            ""),
        ["reference"] = new(
            "insuredid insuredreference idtertanggung",
            ""),
    };

    private FieldHeadings(string certain, string loose)
    {
        Certain = certain.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Loose = loose.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Names that can mean nothing else.</summary>
    public IReadOnlyList<string> Certain { get; }

    /// <summary>Names that count only where a file has none of those.</summary>
    public IReadOnlyList<string> Loose { get; }

    /// <param name="field">The field's name in an event.</param>
    public static FieldHeadings Of(string field) => ByField.GetValueOrDefault(field, None);
}
