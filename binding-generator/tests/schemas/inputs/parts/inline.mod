<!ENTITY % draft "INCLUDE">
<!ENTITY % final "INCLUDE">
<!ENTITY % names SYSTEM "styles.ent">
<!ENTITY % styles "%names;">
<!ENTITY dash "&#x2014;">
<!ELEMENT i (#PCDATA)>
<!ELEMENT b (#PCDATA)>
