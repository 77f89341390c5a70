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
            "policy polis contract id",
            "policyref policyreference certificateno certificatenumber nosertifikat nomorsertifikat nokontrak nomorkontrak",
            loans: "loanno loannumber loanid loanaccount loanaccountno loanaccountnumber accountno accountnumber "
            + "nopinjaman nomorpinjaman noakad nomorakad nokredit nomorkredit nopembiayaan nopk "
            + "norekening nomorrekening norek norekeningpinjaman norekeningkredit norekpinjaman norekkredit"),
        ["productCode"] = new(
            "productid plancode kodeproduk",
            "product plan produk",
            "prodcode planid kodeplan"),
        ["issueDate"] = new(
            "dateofissue dateissued policyissuedate tanggalterbit tglterbit tanggalpenerbitan tanggalterbitpolis",
            "issued startdate policystartdate policydate effectivedate commencementdate inceptiondate entrydate "
            + "tanggalmulai tglmulai tanggalpolis tglpolis tanggalberlaku mulaiasuransi tanggalmulaiasuransi",
            "issuedt coverstartdate coveragestartdate riskcommencementdate dateofcommencement tglberlaku tglpenerbitan "
            + "tglmulaiasuransi tanggalawal tglawal tanggalefektif tglefektif awalasuransi mulaipertanggungan "
            + "masaasuransimulai masaasuransiawal periodeasuransimulai periodeasuransiawal",
            loans: "disbursementdate dateofdisbursement disbursaldate disbursed drawdowndate loandate loanstartdate originationdate "
            + "tanggalakad tglakad tanggalakadkredit tglakadkredit tanggalrealisasi tglrealisasi "
            + "tanggalpencairan tglpencairan tanggalcair tglcair tanggalpinjaman tglpinjaman"),
        ["sumAssured"] = new(
            "suminsured faceamount facevalue amountinsured insuredamount uangpertanggungan jumlahpertanggungan "
            + "jumlahuangpertanggungan",
            "face deathbenefit benefitamount coverageamount sa up jup pertanggungan",
            "basicsumassured coveramount faceamt nilaipertanggungan updasar",
            loans: "loanamount principal principalamount loanprincipal originalprincipal originalloanamount amountdisbursed "
            + "plafon plafond plafonkredit plafondkredit plafonpinjaman plafondpinjaman plafonpembiayaan plafonawal "
            + "pokokpinjaman pokokkredit pokokpembiayaan jumlahpinjaman jumlahkredit nilaipinjaman nilaikredit besarpinjaman",
            annuities: "annualpension yearlypension pensionperyear pensionpa annualannuity yearlyannuity annuityperyear annuitypa "
            + "annualpensionamount annualannuityamount anuitaspertahun anuitastahunan pensiunpertahun pensiuntahunan "
            + "manfaatanuitaspertahun manfaatpensiunpertahun manfaatpertahun manfaattahunan"),
        ["termYears"] = new(
            "policyterm policytermyears benefitterm coverageterm masaasuransi masapertanggungan",
            "term jangkawaktu tenor",
            "coverterm coverperiod coverageperiod insuranceterm insuranceperiod policyperiod contractterm "
            + "lamaasuransi lamapertanggungan jangkawaktuasuransi jangkawaktupertanggungan masakontrak masaperlindungan "
            + "periodeasuransi maturityage expiryage covertoage coveragetoage",
            loans: "loanterm loantenor loantenure loanperiod tenure jw jkw tenorpinjaman tenorkredit tenorpembiayaan "
            + "jangkawaktupinjaman jangkawaktukredit jangkawaktupembiayaan lamapinjaman masapinjaman masakredit"),
        ["premiumYears"] = new(
            "premiumterm premterm paymentterm payterm paymentyears premiumperiod paymentperiod premiumpaymentterm "
            + "premiumpayingterm premiumpaymentperiod masabayar masabayarpremi masapembayaran masapembayaranpremi "
            + "masapremi",
            "ppt mpp",
            "payperiod payyears payingterm payingperiod premyears premperiod premiumduration paymentduration "
            + "premiumpayingperiod premiumpayingyears premiumpaymentyears premiumpayterm premiumpayperiod yearspayable "
            + "lamabayar lamabayarpremi lamapembayaran lamapembayaranpremi lamapremi "
            + "jangkawaktubayar jangkawaktubayarpremi jangkawaktupembayaran jangkawaktupembayaranpremi "
            + "paytoage premiumtoage premiumstoage premiumceaseage"),
        ["paymentsPerYear"] = new(
            "paymentfreq paymentfrequency premfreq premiumfreq premiumfrequency frekuensibayar "
            + "frekuensipembayaran frekuensipremi",
            "frequency freq frekuensi paymentmode premiummode mode carabayar",
            "payfreq payfrequency paymode premmode modeofpayment frequencyofpayment premiumpaymentmode "
            + "premiumpaymentfrequency billingmode billingfrequency instalmentsperyear installmentsperyear "
            + "carapembayaran carapembayaranpremi carabayarpremi frekuensibayarpremi frekuensipembayaranpremi frekbayar "
            + "modebayar modepembayaran modabayar modapembayaran polabayar polapembayaran metodebayar metodepembayaran"),
        ["currency"] = new(
            "currencycode ccy matauang",
            "valuta",
            "curr policycurrency kodematauang"),
        ["chargedAnnualPremium"] = new(
            "annualpremium annualisedpremium annualizedpremium yearlypremium premitahunan premipertahun",
            ""),
        ["birthDate"] = new(
            "dateofbirth dob tanggallahir tgllahir",
            "born birthday",
            "birthdt tanggalkelahiran",
            loans: "borrowerdob borrowerbirthdate borrowerdateofbirth tanggallahirdebitur tgllahirdebitur "
            + "tanggallahirnasabah tgllahirnasabah tanggallahiranggota tgllahiranggota",
            annuities: "annuitantdob annuitantbirthdate annuitantdateofbirth"),
        ["age"] = new(
            "issueage ageatissue entryage ageatentry usiamasuk umurmasuk",
            "age usia umur",
            "ageatinception usiaawal usiasaatmasuk"),
        ["sex"] = new(
            "gender jeniskelamin",
            "jk kelamin lp",
            "sexcode gendercode mf jnskelamin jeniskel"),
        ["riskClass"] = new(
            "underwritingclass kelasrisiko",
            "smoker smoking smokerstatus smokingstatus perokok merokok",
            "issmoker smokerflag statusmerokok statusperokok"),
        ["mortalityPercent"] = new(
            "mortalitypct persenmortalita",
            "",
            "mortalitypercentage persentasemortalita extramortality extramortalitypercent extramortalitypct em "
            + "mortalityextra mortalitypercentextra mortalityloading ekstramortalita extramortalita "
            + "ekstramortalitas mortalitatambahan"),
        ["reference"] = new(
            "insuredid insuredreference idtertanggung",
            ""),
        ["loanRate"] = new(
            "",
            "",
            loans: "loanrate interest interestrate rateofinterest loaninterest loaninterestrate intrate annualrate annualinterest "
            + "annualinterestrate monthlyinterestrate flatrate flatinterestrate effectiverate effectiveinterestrate "
            + "bunga sukubunga tingkatbunga ratebunga bungapinjaman bungakredit sukubungapinjaman sukubungakredit"),
        ["deferredYears"] = new(
            "",
            "",
            annuities: "deferred deferral deferment deferredperiod deferralperiod defermentperiod waitingperiod "
            + "masatunggu masapenangguhan masatangguh masapenundaan masatunda"),
        ["guaranteedYears"] = new(
            "",
            "",
            annuities: "guaranteed guarantee guaranteeperiod guaranteedperiod guaranteeterm periodcertain certainperiod "
            + "garansi masagaransi periodegaransi masajaminan periodejaminan"),
        ["group"] = new(
            "",
            "",
            "groupname grup kelompok portfolio portofolio lender lendername creditor kreditur namakreditur "
            + "masterpolicy masterpolicyno masterpolicynumber polisinduk nopolisinduk nomorpolisinduk",
            loans: "bank bankname namabank koperasi namakoperasi"),

        // Only a spreadsheet has these. They give the term, the premium charged, or the event that ends or changes the policy.
        ["endDate"] = new(
            "maturitydate dateofmaturity expirydate expirationdate policyenddate coverenddate coverageenddate "
            + "tanggalakhirasuransi tglakhirasuransi akhirasuransi akhirpertanggungan tanggalakhirpolis "
            + "tanggalhabiskontrak tanggaljatuhtempopolis masaasuransiakhir periodeasuransiakhir",
            "maturity expiry tanggalakhir tglakhir tanggalberakhir tglberakhir tanggalselesai tglselesai",
            loans: "loanenddate loanmaturity loanmaturitydate jatuhtempo tanggaljatuhtempo tgljatuhtempo tgljthtempo tgljt "
            + "tanggalakhirkredit tglakhirkredit"),
        ["singlePremium"] = new(
            "",
            "",
            loans: "singlepremium premium premiumamount grosspremium premi premitunggal premisekaligus premiasuransi "
            + "premibruto jumlahpremi nilaipremi",
            annuities: "singlepremium purchaseprice premitunggal premisekaligus"),
        ["interestMethod"] = new(
            "",
            "",
            loans: "interestmethod interesttype ratetype jenisbunga jenissukubunga tipebunga metodebunga sistembunga sifatbunga"),
        ["paidUpSum"] = new(
            "paidupsumassured reducedsumassured upbebaspremi uangpertanggunganbebaspremi",
            ""),
        ["status"] = new(
            "policystatus polstatus contractstatus statuspolis statuspertanggungan statuskepesertaan",
            "currentstatus statuspeserta exitreason terminationreason alasankeluar sebabkeluar"),
        ["exitDate"] = new(
            "dateofexit terminationdate dateoftermination dateterminated termdate tanggalkeluar tglkeluar "
            + "tanggalberhenti tglberhenti tanggalterminasi tglterminasi",
            "statusdate statuschangedate tanggalstatus tglstatus lapsedate surrenderdate cancellationdate dateofdeath "
            + "deathdate tanggallapse tgllapse tanggaltebus tanggalbatal tanggalmeninggal tglmeninggal"),
    };

    private FieldHeadings(string certain, string loose, string later = "", string loans = "", string annuities = "")
    {
        ForLoans = loans.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        ForAnnuities = annuities.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Certain = certain.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Later = later.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Loose = [.. loose.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. Later];
    }

    /// <summary>Names that can mean nothing else.</summary>
    public IReadOnlyList<string> Certain { get; }

    /// <summary>Names that count only where a file has none of those.</summary>
    public IReadOnlyList<string> Loose { get; }

    /// <summary>
    /// Those of <see cref="Loose"/> that release 0.1.0 did not know. They count last, so that a file keeps the columns
    /// that it was first read from. New names go here.
    /// </summary>
    public IReadOnlyList<string> Later { get; }

    /// <summary>
    /// Names that mean the field only for cover on a loan: elsewhere "Bank" and "Jatuh tempo" are about paying premiums.
    /// They count after all the others.
    /// </summary>
    public IReadOnlyList<string> ForLoans { get; }

    /// <summary>Names that mean the field only for an annuity.</summary>
    public IReadOnlyList<string> ForAnnuities { get; }

    /// <param name="field">The field's name in an event.</param>
    public static FieldHeadings Of(string field) => ByField.GetValueOrDefault(field, None);
}
