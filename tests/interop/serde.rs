//! Stored data must open in every later release: add to these tests, and never change them.

use std::fmt::Debug;

use clifford_algebra::{Blade, Multivector, cga3, cl031, pga2, pga3, sta, vga3};
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use serde_test::{Token, assert_de_tokens, assert_de_tokens_error, assert_tokens};

use crate::{large, plane};

#[track_caller]
fn assert_json<X: Serialize + DeserializeOwned + PartialEq + Debug>(value: X, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<X>(json).unwrap(), value);
}

#[track_caller]
fn assert_refused<X: DeserializeOwned + Debug>(json: &str, reason: &str) {
    let error = serde_json::from_str::<X>(json).unwrap_err().to_string();
    assert!(error.starts_with(reason), "{error}");
}

fn counting(len: usize) -> String {
    format!("{:?}", Vec::from_iter(0..len)).replace(' ', "")
}

#[test]
fn named_fields_are_a_struct() {
    assert_json(plane::Multivector::new(1, 2, 3, 4), r#"{"scalar":1,"e1":2,"e2":3,"e12":4}"#);
    assert_json(plane::T::new(0.5, -2.0), r#"{"type":0.5,"höhe":-2.0}"#);
    assert_json(plane::S::new(1), r#"{"other":1}"#);
    assert_json(plane::D::new(1), r#"{"epsilon":1}"#);
    assert_json(
        large::Vector::from_fn(|i| i),
        r#"{"e1":0,"e2":1,"e3":2,"e4":3,"e5":4,"e6":5,"e7":6,"e8":7,"e9":8,"e_10":9}"#,
    );
    let start = Token::Struct { name: "Vector", len: 2 };
    let [e1, e2] = ["e1", "e2"].map(Token::Str);
    let tokens = [start, e1, Token::I8(1), e2, Token::I8(2), Token::StructEnd];
    assert_tokens(&plane::Vector::new(1_i8, 2), &tokens);
}

#[test]
fn the_ready_made_types_keep_their_fields() {
    macro_rules! pinned {
        ($($Type:ty => $json:literal,)*) => {$(assert_json(<$Type>::from_fn(|i| i), $json);)*};
    }
    pinned! {
        pga3::Point<_> => r#"{"x":0,"y":1,"z":2}"#,
        pga3::Direction<_> => r#"{"x":0,"y":1,"z":2}"#,
        pga3::Line<_> => r#"{"x":0,"y":1,"z":2,"mx":3,"my":4,"mz":5}"#,
        pga3::Plane<_> => r#"{"a":0,"b":1,"c":2,"d":3}"#,
        pga3::Rotor<_> => r#"{"x":0,"y":1,"z":2,"w":3}"#,
        pga3::Translator<_> => r#"{"dx":0,"dy":1,"dz":2}"#,
        pga3::Motor<_> => r#"{"x":0,"y":1,"z":2,"w":3,"dx":4,"dy":5,"dz":6,"dw":7}"#,
        pga3::Bivector<_> => r#"{"e01":0,"e02":1,"e03":2,"e12":3,"e13":4,"e23":5}"#,
        pga2::Point<_> => r#"{"x":0,"y":1}"#,
        pga2::Direction<_> => r#"{"x":0,"y":1}"#,
        pga2::Line<_> => r#"{"a":0,"b":1,"c":2}"#,
        pga2::Rotor<_> => r#"{"z":0,"w":1}"#,
        pga2::Translator<_> => r#"{"dx":0,"dy":1}"#,
        pga2::Motor<_> => r#"{"z":0,"w":1,"dx":2,"dy":3}"#,
        vga3::Vector<_> => r#"{"e1":0,"e2":1,"e3":2}"#,
        vga3::Rotor<_> => r#"{"x":0,"y":1,"z":2,"w":3}"#,
        cga3::Point<_> => r#"{"x":0,"y":1,"z":2,"h":3}"#,
        cga3::Sphere<_> => r#"{"x":0,"y":1,"z":2,"w":3,"h":4}"#,
        cga3::Plane<_> => r#"{"a":0,"b":1,"c":2,"d":3}"#,
        cga3::Line<_> => r#"{"x":0,"y":1,"z":2,"mx":3,"my":4,"mz":5}"#,
        cga3::Circle<_> =>
            r#"{"e12":0,"e13":1,"e1o":2,"e1i":3,"e23":4,"e2o":5,"e2i":6,"e3o":7,"e3i":8,"eoi":9}"#,
        cga3::PointPair<_> =>
            r#"{"e123":0,"e12o":1,"e12i":2,"e13o":3,"e13i":4,"e1oi":5,"e23o":6,"e23i":7,"e2oi":8,"e3oi":9}"#,
        cga3::Versor<_> =>
            r#"{"scalar":0,"e12":1,"e13":2,"e1o":3,"e1i":4,"e23":5,"e2o":6,"e2i":7,"e3o":8,"e3i":9,"eoi":10,"e123o":11,"e123i":12,"e12oi":13,"e13oi":14,"e23oi":15}"#,
        cl031::Point<_> => r#"{"x":0,"y":1,"z":2}"#,
        cl031::Line<_> => r#"{"x":0,"y":1,"z":2,"mx":3,"my":4,"mz":5}"#,
        cl031::Plane<_> => r#"{"a":0,"b":1,"c":2,"d":3}"#,
        cl031::Motor<_> => r#"{"x":0,"y":1,"z":2,"w":3,"dx":4,"dy":5,"dz":6,"dw":7}"#,
        sta::Vector<_> => r#"{"t":0,"x":1,"y":2,"z":3}"#,
        sta::Faraday<_> => r#"{"ex":0,"ey":1,"ez":2,"bx":3,"by":4,"bz":5}"#,
        sta::Rotor<_> => r#"{"x":0,"y":1,"z":2,"w":3,"bx":4,"by":5,"bz":6,"bw":7}"#,
    }
}

#[test]
fn twists_and_wrenches_are_structs_of_arrays() {
    let (a, b) = ([1, 2, 3], [4, 5, 6]);
    assert_json(pga3::Twist { angular: a, linear: b }, r#"{"angular":[1,2,3],"linear":[4,5,6]}"#);
    assert_json(pga3::Wrench { force: a, torque: b }, r#"{"force":[1,2,3],"torque":[4,5,6]}"#);
    assert_json(pga2::Wrench { force: [1, 2], torque: 3 }, r#"{"force":[1,2],"torque":3}"#);
    let twist = pga2::Twist { angular: 1, linear: [2, 3] };
    assert_json(twist, r#"{"angular":1,"linear":[2,3]}"#);

    type Twist = pga2::Twist<i32>;
    for json in [r#"{"linear":[2,3],"angular":1}"#, "[1,[2,3]]"] {
        assert_eq!(serde_json::from_str::<Twist>(json).unwrap(), twist);
    }
    assert_refused::<Twist>(r#"{"angular":1}"#, "missing field `linear`");
    assert_refused::<Twist>(r#"{"linear":[2,3]}"#, "missing field `angular`");
    assert_refused::<Twist>(r#"{"angular":1,"angular":1}"#, "duplicate field `angular`");
    assert_refused::<Twist>(r#"{"force":[1,2],"torque":3}"#, "unknown field `force`");
    assert_refused::<Twist>("[1]", "invalid length 1, expected `angular` and `linear`");
}

#[test]
fn fields_come_in_any_order_or_by_position() {
    let vector = plane::Vector::new(1_i8, 2);
    for json in [r#"{"e2":2,"e1":1}"#, "[1,2]"] {
        assert_eq!(serde_json::from_str::<plane::Vector<i8>>(json).unwrap(), vector);
    }
    let start = Token::Map { len: Some(2) };
    let keys = [Token::U64(1), Token::Bytes(b"e1")];
    assert_de_tokens(
        &vector,
        &[start, keys[0], Token::I8(2), keys[1], Token::I8(1), Token::MapEnd],
    );
    assert_de_tokens_error::<plane::Vector<i8>>(
        &[start, Token::U64(2)],
        "invalid value: integer `2`, expected one of 2 fields",
    );
}

#[test]
fn arrays_and_heap_types_are_a_sequence_with_a_length() {
    assert_json(large::Trivector::from_fn(|i| i), &counting(120));
    assert_json(large::Multivector::from_fn(|i| i), &counting(1024));
    let mut tokens = vec![Token::Seq { len: Some(120) }];
    tokens.extend((0..120).map(Token::U8).chain([Token::SeqEnd]));
    assert_tokens(&large::Trivector::from_fn(|i| i as u8), &tokens);
}

#[test]
fn the_run_time_multivector_is_a_map() {
    let terms = [(0, 5), (0b11, -3), (1 << 11, 7), (1 << 9 | 1, 2)];
    let sum: Multivector<i32> =
        terms.map(|(bits, x)| (Blade::from_bits(bits), x)).into_iter().collect();
    assert_json(sum.clone(), r#"{"Id":5,"e_12":7,"e12":-3,"e1_10":2}"#);
    let shuffled = r#"{"e1_10":2,"e3":0,"e12":-3,"Id":5,"e_12":7}"#;
    assert_eq!(serde_json::from_str::<Multivector<i32>>(shuffled).unwrap(), sum);
    assert_json(Multivector::<i32>::zero(), "{}");
    let tokens = [Token::Map { len: Some(1) }, Token::Str("Id"), Token::I32(5), Token::MapEnd];
    assert_tokens(&Multivector::scalar(5), &tokens);
}

#[test]
fn values_share_a_row_of_csv() {
    #[track_caller]
    fn assert_row<X: Serialize + DeserializeOwned + PartialEq + Debug>(value: X, row: &str) {
        let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        writer.serialize(&value).unwrap();
        assert_eq!(writer.into_inner().unwrap(), format!("{row}\n").as_bytes());
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(row.as_bytes());
        assert_eq!(reader.deserialize::<X>().next().unwrap().unwrap(), value);
    }
    let (point, rotor) = (pga3::Point::new(1.0, 2.0, 3.0), pga3::Rotor::new(0.0, 0.0, 0.6, 0.8));
    assert_row((9.0, point, rotor), "9.0,1.0,2.0,3.0,0.0,0.0,0.6,0.8");
    let twist = pga2::Twist { angular: 1, linear: [2, 3] };
    assert_row((twist, [plane::Vector::new(4, 5); 2], Blade::from_bits(3)), "1,2,3,4,5,4,5,e12");
    let last = large::Trivector::from_fn(|i| i + 2);
    assert_row((plane::Vector::new(0, 1), last), counting(122).trim_matches(['[', ']']));

    let mut named = csv::Reader::from_reader(&b"z,x,y\n3,1,2"[..]);
    assert_eq!(named.deserialize::<pga3::Point<f64>>().next().unwrap().unwrap(), point);
}

#[test]
fn data_of_another_shape_is_refused() {
    type Vector = plane::Vector<i32>;
    assert_refused::<Vector>(
        r#"{"e1":1,"e2":2,"e3":3}"#,
        "unknown field `e3`, expected `e1` or `e2`",
    );
    assert_refused::<Vector>(r#"{"e1":1}"#, "missing field `e2`");
    assert_refused::<Vector>(r#"{"e1":1,"e1":1,"e2":2}"#, "duplicate field `e1`");
    assert_refused::<Vector>("[1]", "invalid length 1, expected `Vector` with 2 coefficients");
    assert_refused::<Vector>("[1,2,3]", "trailing characters");
    for len in [0, 119, 121, 1023, 1025] {
        let reason = format!("invalid length {len}");
        assert_refused::<large::Trivector<i32>>(&counting(len), &reason);
        assert_refused::<large::Multivector<i32>>(&counting(len), &reason);
    }
    assert_de_tokens_error::<large::Trivector<i32>>(
        &[Token::Map { len: Some(0) }],
        "invalid type: map, expected `Trivector` with 120 coefficients",
    );
    assert_refused::<Multivector<i32>>(r#"{"e1":1,"e_1":2}"#, "duplicate blade `e1`");
    for name in ["e21", "e11", "e_65", "x", ""] {
        let reason = format!("invalid value: string \"{name}\", expected a blade");
        assert_refused::<Multivector<i32>>(&format!(r#"{{"{name}":1}}"#), &reason);
    }
}
