<?xml version="1.0" encoding="UTF-8"?>
<movie title="Avatar">
  <director nmae="James Cameron"/>
  <release year="2oo9"/>
  <cast>Sam Worthington</cast>
  <csat>Zoë Saldaña</csat>
</movie>
