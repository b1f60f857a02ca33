//! Types that a document names, substitution groups, nil, fixed values and wildcards.

use xmlbind::Kind::{
    InvalidValue, MissingAttribute, MissingElement, UnexpectedElement, UnknownAttribute,
};

use super::{assert_kinds, schema};

#[test]
fn a_named_type_must_derive_from_the_declared_one() {
    let schema = schema(
        "<x:complexType name='Shape' abstract='true'/>
        <x:complexType name='Circle'><x:complexContent><x:extension base='Shape'>
          <x:attribute name='radius' use='required'/>
        </x:extension></x:complexContent></x:complexType>
        <x:simpleType name='Count'><x:restriction base='x:int'/></x:simpleType>
        <x:simpleType name='Either'><x:union memberTypes='x:date Count'/></x:simpleType>
        <x:element name='shape' type='Shape'/>
        <x:element name='closed' type='Shape' block='extension'/>
        <x:element name='number' type='x:decimal'/>
        <x:element name='count' type='Count'/>
        <x:element name='either' type='Either'/>",
    );
    let builtin = "XSI xmlns:x='http://www.w3.org/2001/XMLSchema'";
    assert_kinds(
        &schema,
        &[
            ("<shape XSI xsi:type='Circle' radius='1'/>", &[]),
            ("<shape XSI xsi:type='Circle'/>", &[MissingAttribute]),
            ("<shape/>", &[MissingAttribute]),
            ("<shape XSI xsi:type='Shape'/>", &[InvalidValue]),
            ("<shape XSI xsi:type='Circel'/>", &[InvalidValue]),
            ("<shape XSI xsi:type='no:Circle'/>", &[InvalidValue]),
            ("<closed XSI xsi:type='Circle' radius='1'/>", &[InvalidValue]),
            ("<number XSI xsi:type='Count'>1</number>", &[]),
            ("<number XSI xsi:type='Count'>1.5</number>", &[InvalidValue]),
            (&format!("<number {builtin} xsi:type='x:unsignedByte'>1</number>"), &[]),
            (&format!("<count {builtin} xsi:type='x:int'>1</count>"), &[InvalidValue]),
            ("<either XSI xsi:type='Count'>1</either>", &[]),
            ("<undeclared XSI xsi:type='Count'>1</undeclared>", &[]),
            ("<undeclared/>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn members_take_the_place_of_their_head_unless_it_blocks_them() {
    let schema = schema(
        "<x:element name='payment' type='x:decimal' abstract='true'/>
        <x:element name='cash' type='x:int' substitutionGroup='payment'/>
        <x:element name='coins' substitutionGroup='cash'/>
        <x:element name='remark' type='x:string' block='restriction'/>
        <x:element name='word' type='x:token' substitutionGroup='remark'/>
        <x:element name='r'><x:complexType><x:choice>
          <x:element ref='payment'/><x:element ref='remark'/>
        </x:choice></x:complexType></x:element>",
    );
    assert_kinds(
        &schema,
        &[
            ("<r><coins>1</coins></r>", &[]),
            ("<r><coins>1.5</coins></r>", &[InvalidValue]),
            ("<r><payment>1</payment></r>", &[UnexpectedElement]),
            ("<r><word/></r>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn nil_default_and_fixed_values() {
    let schema = schema(
        "<x:element name='maybe' type='x:int' nillable='true'/>
        <x:element name='usual' type='x:int' default='1'/>
        <x:element name='always' type='x:decimal' fixed='1.0' nillable='true'/>
        <x:element name='motto' fixed='so it goes'/>",
    );
    assert_kinds(
        &schema,
        &[
            ("<maybe XSI xsi:nil='1'/>", &[]),
            ("<maybe XSI xsi:nil='true'> </maybe>", &[InvalidValue]),
            ("<maybe XSI xsi:nil='false'/>", &[InvalidValue]),
            ("<maybe XSI xsi:nil='yes'/>", &[InvalidValue]),
            ("<usual/>", &[]),
            ("<usual> </usual>", &[InvalidValue]),
            ("<usual XSI xsi:nil='true'/>", &[MissingElement]),
            ("<usual XSI xsi:nil='false'/>", &[UnknownAttribute]),
            ("<usual xml:lang='en'/>", &[UnknownAttribute]),
            ("<always>+1</always>", &[]),
            ("<always>2</always>", &[InvalidValue]),
            ("<always XSI xsi:nil='true'/>", &[MissingElement]),
            ("<motto>so it goes</motto>", &[]),
            ("<motto>so it went</motto>", &[InvalidValue]),
            ("<motto><b/></motto>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn wildcards_check_as_much_as_they_say() {
    let holder = |how: &str| {
        format!(
            "<x:element name='{how}'><x:complexType>
              <x:sequence><x:any processContents='{how}' minOccurs='0'/></x:sequence>
              <x:anyAttribute processContents='{how}'/>
            </x:complexType></x:element>"
        )
    };
    let globals = "<x:element name='n' type='x:int'/><x:attribute name='n' type='x:int'/>";
    assert_kinds(
        &schema(&(["strict", "lax", "skip"].map(holder).concat() + globals)),
        &[
            ("<strict n='1'><n>1</n></strict>", &[]),
            ("<strict other=''><other/></strict>", &[UnknownAttribute, UnexpectedElement]),
            ("<lax other=''><other/></lax>", &[]),
            ("<lax n='x'><other><n>x</n></other></lax>", &[InvalidValue, InvalidValue]),
            ("<skip n='x'><n>x</n></skip>", &[]),
        ],
    );
}
