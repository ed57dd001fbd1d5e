\\ Jordan forms for PARI/GP 2.15 or later, through the line protocol of `jordan-fast batch -`.
\\
\\   read("jordan_fast.gp");
\\   [P, J] = jf_form([3,-1,1; 2,0,1; 1,-1,2]);
\\   jf_structure(Mod([1,1; 0,1], 5))

JF_COMMAND = "jordan-fast";

jf_replace(text, old, new) = strjoin(strsplit(text, old), new);

jf_request(A, kind) =
{
  my(p, rows);
  if (type(A) != "t_MAT", error("jordan-fast: give a matrix"));
  p = characteristic(A);
  A = liftint(A);
  rows = vector(matsize(A)[1], i, vector(#A, k, Str(A[i, k])));
  Str("{\"kind\": \"", kind, "\", ", if (p, Str("\"modulus\": \"", p, "\", "), ""),
      "\"matrix\": ", rows, "}");
}

\\ GP has no two-way pipe, so the requests go through a file.
jf_ask(matrices, kind) =
{
  my(path = externstr("mktemp")[1], requests = [jf_request(A, kind) | A <- matrices], f, lines);
  f = fileopen(path, "w");
  foreach (requests, request, filewrite(f, request));
  fileclose(f);
  lines = externstr(Str(JF_COMMAND, " batch - < '", path, "'; rm -f '", path, "'"));
  if (#lines != #matrices, error("jordan-fast: no answer from ", JF_COMMAND));
  foreach (lines, line,
    my(parts = strsplit(line, "\"message\": "));
    if (#parts > 1, error("jordan-fast: ", strjoin(Vec(parts[2])[2..-3]))));
  lines;
}

\\ From "blocks" on, a result holds only numbers. It is read as [blocks] or [blocks, P, J].
jf_values(line) =
{
  my(text = Str("[", strsplit(line, "\"blocks\": ")[2]));
  foreach (["\"factor\": ", "\"sizes\": ", "\"P\": ", "\"J\": ", "\""], noise,
    text = jf_replace(text, noise, ""));
  eval(jf_replace(jf_replace(text, "{", "["), "}", "]"));
}

jf_in_field(value, A) = my(p = characteristic(A)); if (p, Mod(value, p), value);

\\ For each matrix, a vector of [factor, sizes]. One call for many matrices starts Python once.
jf_structures(matrices) =
{
  my(lines = jf_ask(matrices, "structure"));
  vector(#lines, i,
    [[jf_in_field(Polrev(b[1]), matrices[i]), b[2]] | b <- jf_values(lines[i])[1]]);
}

jf_structure(A) = jf_structures([A])[1];

\\ [P, J] with A*P == P*J. The kind is "rational", "pseudo" or "frobenius".
jf_form(A, kind = "rational") =
{
  my(values);
  if (!setsearch(Set(["rational", "pseudo", "frobenius"]), kind),
    error("jordan-fast: the kind must be rational, pseudo or frobenius"));
  values = jf_values(jf_ask([A], kind)[1]);
  [jf_in_field(matrix(#A, #A, i, k, rows[i][k]), A) | rows <- values[2..3]];
}
