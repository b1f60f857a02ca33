<node><node><node/></node></node>
