using System.Text;
using Stekloff.Cases;
using Stekloff.Runtime;

namespace Stekloff.UnitTests.Cases;

public class CaseReaderTests
{
    private const string Plain = """
        {
          "problem": {"type": "scattering", "index": {"cœur": "4+4i", "default": 2}, "boundary": {"neumann": ["top"]}},
          "mesh": { "domain": "l-shape", "cells": 8 },
          "method": { "name": "local", "regions": [{ "center": [0, 0], "halfWidth": 0.5 }] }
        }
        """;

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " // remark\n/* more */")]
    [InlineData("0.5 }]", "0.5, },]")]
    [InlineData("\"cells\": 8", "\"CELLS\": \" 8 \"")]
    [InlineData("\"cells\": 8", "\"cells\": 8.0, \"diagonal\": null")]
    [InlineData("\"mesh\"", "\"$schema\": \"s.json\", \"formatVersion\": 1, \"Mesh\"")]
    [InlineData("l-shape", "L-Shape")]
    public void WaysOfWritingACaseAgree(string from, string to)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        Assert.All(encodings, encoding =>
            Assert.Equal(
                Normalised(Encoding.UTF8.GetBytes(Plain)),
                Normalised([.. encoding.GetPreamble(), .. encoding.GetBytes(Plain.Replace(from, to))])
            )
        );
    }

    [Theory]
    [InlineData("\"cells\"", "\"cels\"", "line 3: unknown key \"mesh.cels\". Did you mean \"cells\"?")]
    [InlineData("\"cells\"", "\"count\"", "Did you mean eigenvalues.count")]
    [InlineData("8", "8, \"Cells\": 16", "line 3: mesh.Cells is repeated")]
    [InlineData("8", "-8", "line 3: mesh.cells must be a whole number from 1")]
    [InlineData("8", "8.5", "whole number")]
    [InlineData("8", "\"1.000\"", "separate thousands")]
    [InlineData("8", "7", "multiple of 2")]
    [InlineData("8", "[8]", "not a list")]
    [InlineData("8", "8, \"scale\": 0", "mesh.scale must be positive")]
    [InlineData("8", "8, \"scale\": null", "mesh.scale is null")]
    [InlineData("8", "8, \"file\": \"a.msh\"", "exactly one")]
    [InlineData("0.5", "0,5", "line 4: this is not valid JSON. A number in")]
    [InlineData("\"4+4i\"", "\"4,5\"", "ambiguous")]
    [InlineData("\"4+4i\"", "4+4i", "go in quotes")]
    [InlineData("\"4+4i\"", "[4, 4]", "not a list")]
    [InlineData("\"local\"", "\u201Clocal\u201D", "straight double quotes")]
    [InlineData("\"local\"", "\"two-gird\"", "Did you mean \"two-grid\"?")]
    [InlineData("\"local\"", "\"two-grid\", \"refinements\": 0", "at least 1")]
    [InlineData("halfWidth", "halfWith", "Did you mean \"halfWidth\"?")]
    [InlineData("\"type\": \"scattering\",", "", "problem.type is missing")]
    [InlineData("\"mesh\"", "\"formatVersion\": 2, \"mesh\"", "newer")]
    [InlineData("}] }\n}", "}] }", "ends too early")]
    [InlineData("8", "[[[[[[[[[[[[[[[[[[[[8]]]]]]]]]]]]]]]]]]]]", "nested more than")]
    public void MistakesAreNamed(string from, string to, string cause)
    {
        string message = Assert
            .Throws<InputException>(() => Normalised(Encoding.UTF8.GetBytes(Plain.Replace(from, to))))
            .Message;
        Assert.StartsWith("case.json", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void OverridesReplaceAddAndRemove()
    {
        CaseDefinition read = CaseReader.Read(
            Encoding.UTF8.GetBytes(Plain),
            "case.json",
            [
                "problem.index=3",
                "problem.index.a.b:c=1+i",
                "Mesh.Cells=16",
                "method.regions=null",
                "problem.boundary.dirichlet=[\"left\"]",
            ]
        );
        Assert.Equal(
            ("3", "1+i", 16, "left"),
            (
                read.Problem.Index!.Default,
                read.Problem.Index.ByRegion!["a.b:c"],
                read.Mesh.Cells,
                read.Problem.Dirichlet!.Single()
            )
        );
        Assert.Null(read.Method.Regions);
    }

    [Fact]
    public void TheWrittenCaseReadsBackUnchanged()
    {
        string once = Normalised(Encoding.UTF8.GetBytes(Plain));
        Assert.Equal(once, Normalised(Encoding.UTF8.GetBytes(once)));
        Assert.Contains("\"localRefinements\": 2", once);
        Assert.Contains("\"cœur\": \"4+4i\"", once);
    }

    [Fact]
    public void DamagedCasesAreReadOrExplained()
    {
        var random = new Random(7);
        byte[] original = Encoding.UTF8.GetBytes(Plain);
        string[] splices =
        [
            "null",
            "{}",
            "[]",
            "\"\"",
            ",",
            ":",
            "\\",
            "\\ud800",
            "1e999",
            "true",
            "\"",
            "\0",
            "{",
            "]",
        ];
        for (int trial = 0; trial < 4000; trial++)
        {
            int at = random.Next(original.Length);
            int end = Math.Min(original.Length, at + random.Next(12));
            byte[] mutant =
            [
                .. original[..at],
                .. Encoding.UTF8.GetBytes(splices[random.Next(splices.Length)]),
                .. original[end..],
            ];
            Exception? error = Record.Exception(() => Normalised(mutant));
            Assert.True(
                error is null || (error is InputException && !error.Message.Contains('\n')),
                $"{Encoding.UTF8.GetString(mutant)}: {error}"
            );
        }
    }

    [Fact]
    public void TheCaseReferenceListsEveryKey()
    {
        string reference = File.ReadAllText(Path.Combine(Checkout.Root, "docs/cases.md"));
        Assert.All(CaseKeys.All, key => Assert.Contains($"`{key.Path}`", reference));
    }

    private static string Normalised(byte[] bytes) =>
        Encoding.UTF8.GetString(
            JsonOutput.Document(writer =>
                CaseDocuments.Write(writer, CaseDefaults.Complete(CaseReader.Read(bytes, "case.json", []), Assert.Fail))
            )
        );
}
