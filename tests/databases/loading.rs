//! `endexec load`.

use crate::on_both;
use crate::sandbox::{Ran, Sandbox};

const TABLE: &str = "CREATE TABLE t (id NUMBER(6) PRIMARY KEY, full_name VARCHAR2(12), pay NUMBER(6,2), hired DATE);";
const ROWS: &str = "SELECT id, full_name, pay, TO_CHAR(hired, 'YYYY-MM-DD HH24:MI') hired FROM t ORDER BY id;";

fn load(sandbox: &Sandbox, contents: impl AsRef<[u8]>, options: &[&str]) -> Ran {
    sandbox.write("the rows.csv", contents);
    sandbox.feed(&[&["load", "t", "the rows.csv"], options].concat(), "")
}

#[test]
fn a_file_loads_alike_however_it_was_saved() {
    let clean = "ID,FULL_NAME,PAY,HIRED\n1,\"Zoé, \"\"Z\"\"\",1.5,2024-03-05 14:30\n2,,,\n";
    let german =
        "sep=;\r\nId;Full Name;Pay;Hired;\r\n\r\n1;\"Zoé, \"\"Z\"\"\";1,495;05.03.2024 14:30;\r\n;;;;\r\n2;;;;";
    let tabs = "hired\tpay\tid\tfull_name\n05-MAR-24 02.30.00 PM\t 1.50\t1\tZoé, \"Z\"\n\t\t2\t\n";
    let forms: [(Vec<u8>, &[&str]); 6] = [
        (clean.into(), &[]),
        (format!("\u{FEFF}{}", clean.replace("5 14", "5T14")).into(), &[]),
        (encoding_rs::WINDOWS_1252.encode(clean).0.into(), &[]),
        (clean.split_once('\n').unwrap().1.into(), &["--no-header"]),
        (german.into(), &["--decimal-comma", "--date-format", "DD.MM.YYYY HH24:MI"]),
        (format!("\u{FEFF}{tabs}").encode_utf16().flat_map(u16::to_le_bytes).collect(), &[]),
    ];
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(TABLE);
        for (bytes, options) in &forms {
            let ran = load(&sandbox, bytes, options);
            assert_eq!((ran.status, &*ran.out), (0, "2 rows loaded into t.\n"), "{options:?} {ran:?}");
            assert_eq!(sandbox.sql(&format!("{ROWS} DELETE t;")), clean);
        }
    });
}

#[test]
fn a_bad_row_names_its_line_and_loads_nothing() {
    let many: String = (1..=12_000).map(|id| format!("{id}\n")).collect();
    let faults = [
        (format!("id\n{many}7\n"), ":12002: ORA-00001"),
        ("id,full_name\r\n1,\"two\r\nlines\"\r\n\r\n,none\r\n".into(), ":5: ORA-01400"),
        ("id,pay\n1,1\n1,2\n2,x\n".into(), ":3: ORA-00001"),
        ("id,pay\n1,1\n\n2,12345\n".into(), ":4: ORA-01438"),
        ("id;pay\n1;1,5\n".into(), "--decimal-comma"),
        ("id,hired\n1,01/02/2024\n".into(), "--date-format"),
        ("id,hired\n1,2023-02-29\n".into(), ":2: ORA-01839"),
        ("id,full_name\n1,a\n2,\"b\n3,c\n".into(), ":3: a quote"),
        ("id,pay\n1,1\n2\n".into(), ":3: the row has 1 field, not 2"),
        ("id,wage\n1,1\n".into(), ":1: ORA-00904"),
        (String::new(), "the file is empty"),
    ];
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(TABLE);
        for (contents, cause) in &faults {
            let ran = load(&sandbox, contents, &[]);
            assert!(ran.status == 1 && ran.err.contains(cause), "{cause}: {ran:?}");
        }
        assert_eq!(sandbox.sql("SELECT COUNT(*) n FROM t;"), "N\n0\n");
        assert_eq!(sandbox.feed(&["load", "t", "missing.csv"], "").status, 2);
    });
}

#[test]
fn defaults_and_identities_apply_as_in_an_insert() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql("CREATE TABLE t (id NUMBER GENERATED AS IDENTITY, c CHAR(3), d VARCHAR2(3) DEFAULT ON NULL 'd');");
        assert_eq!(load(&sandbox, "c,d\na,\nb,x\n", &[]).status, 0);
        assert_eq!(sandbox.sql("SELECT * FROM t ORDER BY c;"), "ID,C,D\n1,a  ,d\n2,b  ,x\n");
    });
}
