// Every bad rule of a type is reported in one build.

#[derive(statistician::Reportable)]
#[rule("  ")]
#[rule("sshd[<pid:u32>: <text>")]
#[rule("日本語 の ログ] done")]
#[rule("say \"<text>\" if 1 < 2")]
#[rule("list []")]
#[rule("tag <>")]
#[rule("user <user name>")]
#[rule("from <host> to <host>")]
#[rule("<first><second>")]
#[rule("<a:int> <b:blob> <c:> <:u8>")]
#[rule("size <size:u8>")]
#[rule("large <size:u32>")]
#[rule("<id:/a(b/> <other:/open>")]
#[rule("<at:time(%Y-%m-%d %H:%m)> <on:time(%Y)> <zone:time(%T %Z)> <unit:time(%T%L)>")]
#[rule("[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[a]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]")]
struct Bad;

#[derive(statistician::Reportable)]
#[rule("<(a|b")]
#[rule("<(a|)> <choice:a||b> <either:u32|word>")]
#[rule("<(<n:u8>|<n:ip>)>")]
#[rule("<(<m:quoted>|<m:word>|-<m>)>")]
#[rule("<list:u33,...> <tight:u8...> <why:balanced> <path:/...>")]
#[rule("<p:pairs(=)> <d:duration(weeks)> <q:quoted(xml)> <f:f64(.)>")]
struct BadTypes;

fn main() {}
